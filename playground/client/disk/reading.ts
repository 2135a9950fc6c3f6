/** Gets the bytes of what was chosen or dropped. */
import type { RawFile } from '../../../browser/workbench/protocol.js';
import { isHidden, sizeGuard } from '../../workspace/folder.js';
import { safeName } from '../../workspace/names.js';
import { unzipped } from '../../workspace/zip.js';

/** Files that came in a folder or a zip have their paths in it. Loose ones have no `folder`. */
export interface Picked {
  readonly folder?: string;
  readonly files: readonly RawFile[];
}

type Found = readonly [path: string, file: File];

const isZip = (name: string): boolean => /\.zip$/i.test(name);

async function rawFile([path, file]: Found): Promise<RawFile> {
  const bytes = await file
    .arrayBuffer()
    .catch((error) => Promise.reject(new Error(`${path} cannot be read: ${error.message}`)));
  return { name: safeName(path), bytes: new Uint8Array(bytes) };
}

async function picked(found: Iterable<Found> | AsyncIterable<Found>, folder?: string): Promise<Picked> {
  const guard = sizeGuard();
  const files: RawFile[] = [];
  for await (const [path, file] of found) {
    guard(path, file.size);
    files.push(await rawFile([path, file]));
  }
  return { folder, files };
}

export async function chosenFiles(files: readonly File[]): Promise<Picked> {
  const zip = files.find(({ name }) => isZip(name));
  if (zip === undefined) return picked(files.map((file) => [file.name, file] as const));
  if (files.length > 1) throw new Error(`${zip.name} is a whole workspace, so open it by itself.`);
  return { folder: zip.name.slice(0, -'.zip'.length), files: unzipped(await rawFile([zip.name, zip])) };
}

export function chosenFolder(files: readonly File[]): Promise<Picked> {
  const folder = files[0]?.webkitRelativePath.split('/')[0] ?? 'The folder';
  const found = files.map((file) => [file.webkitRelativePath.slice(folder.length + 1), file] as const);
  return picked(
    found.filter(([path]) => !isHidden(path)),
    folder,
  );
}

/** A reader gives its entries some at a time. */
async function* childrenOf(folder: FileSystemEntry): AsyncGenerator<FileSystemEntry> {
  const reader = (folder as FileSystemDirectoryEntry).createReader();
  const next = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let some = await next(); some.length > 0; some = await next()) yield* some;
}

async function* filesIn(
  entries: Iterable<FileSystemEntry> | AsyncIterable<FileSystemEntry>,
  above = '',
): AsyncGenerator<Found> {
  for await (const entry of entries) {
    const path = above + entry.name;
    if (isHidden(entry.name)) continue;
    if (entry.isDirectory) yield* filesIn(childrenOf(entry), `${path}/`);
    else yield [path, await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  }
}

/** It must be called during the event. Files and folders that are dropped together are the contents of one folder. */
export function dropped({ items, files }: DataTransfer): Promise<Picked> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const folder = entries.find(({ isDirectory }) => isDirectory);
  if (folder === undefined) return chosenFiles([...files]);
  return picked(filesIn(entries.length === 1 ? childrenOf(folder) : entries), entries[0].name);
}
