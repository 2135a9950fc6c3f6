import { strToU8, type UnzipFileInfo, unzipSync, zipSync } from 'fflate';
import type { RawFile } from '../../browser/workbench/protocol.js';
import { isHidden, sizeGuard } from './folder.js';
import { MANIFEST, safeName } from './names.js';

export const zipped = (files: readonly RawFile[]): Uint8Array =>
  zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])));

/** Many programs write names in UTF-8 without saying so, and some write them with backslashes. */
function nameOf(written: string): string {
  let name = written;
  try {
    if (/^[\0-\xff]*$/.test(written)) name = new TextDecoder('utf-8', { fatal: true }).decode(strToU8(written, true));
  } catch {}
  return name.replaceAll('\\', '/').replace(/^(?:\.\/)+/, '');
}

function entriesOf({ name, bytes }: RawFile, filter: (entry: UnzipFileInfo) => boolean): [string, Uint8Array][] {
  try {
    return Object.entries(unzipSync(bytes, { filter }));
  } catch (error) {
    throw new Error(`${name} cannot be read as a zip file: ${(error as Error).message}.`);
  }
}

/** The files of a zip, without the one folder that holds them all, if there is such a folder. */
export function unzipped(zip: RawFile): RawFile[] {
  const listed: UnzipFileInfo[] = [];
  entriesOf(zip, (entry) => listed.push(entry) < 0);
  const isOurs = listed.some(({ name }) => name === MANIFEST);
  const guard = sizeGuard();
  const names = new Set<string>();
  for (const entry of listed) {
    const name = nameOf(entry.name);
    if (name === '' || name.endsWith('/')) continue;
    if (name !== safeName(name)) throw new Error(`${zip.name} has a path that leads out of it: ${name}`);
    if (names.has(name)) throw new Error(`${zip.name} has two files named ${name}.`);
    if (isHidden(name) && !isOurs) continue;
    guard(name, Math.max(entry.originalSize, entry.size));
    names.add(name);
  }
  const [first = ''] = names;
  const top = first.slice(0, first.indexOf('/') + 1);
  const start = [...names].every((name) => name.startsWith(top)) ? top.length : 0;
  const entries = entriesOf(zip, ({ name }) => names.has(nameOf(name)));
  return entries.map(([name, bytes]) => ({ name: nameOf(name).slice(start), bytes }));
}
