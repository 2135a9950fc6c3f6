import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is copied into dist/, but has no licence file to go with it`);
  return [`${name} ${version} (${license})`, ...files.map(read)].join('\n\n');
}

/** Writes the licence of every package that has code in these builds. */
export function writeLicences(builds: readonly Metafile[]): void {
  const inputs = builds.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = ['This folder holds code from the packages below.', ...[...folders].sort().map(noticeOf)];
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', `${notices.join(`\n\n${'='.repeat(80)}\n\n`)}\n`);
}
