import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Metafile } from 'esbuild';
import { addToGroup } from '../../engine/base/lists.js';

/** Other projects' code that a package holds without its licence, which scripts/build/licences has. */
const EMBEDDED = [{ name: 'llhttp', path: /\/undici\/lib\/llhttp\// }];

const read = (path: string): string => readFileSync(path, 'utf8').trim();

/** A part of a package may have a licence of its own, in its own folder. */
function noticeOf(folder: string, inputs: readonly string[]): string {
  const { name, version, license } = JSON.parse(read(join(folder, 'package.json')));
  const folders = new Set([folder]);
  for (const input of inputs) for (let up = dirname(input); !folders.has(up); up = dirname(up)) folders.add(up);
  const files = [...folders].flatMap((each) =>
    readdirSync(each)
      .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
      .map((file) => join(each, file)),
  );
  if (files.length === 0) throw new Error(`${name} is copied into dist/, but has no licence file to go with it`);
  const embedded = EMBEDDED.filter(({ path }) => inputs.some((input) => path.test(input))).map(
    (part) => `It holds ${part.name}.\n\n${read(`scripts/build/licences/${part.name}.txt`)}`,
  );
  return [`${name} ${version} (${license})`, ...files.map(read), ...embedded].join('\n\n');
}

/** Writes the licence of every package that has code in these builds. */
export function writeLicences(builds: readonly Metafile[]): void {
  const packages = new Map<string, string[]>();
  for (const input of builds.flatMap(({ inputs }) => Object.keys(inputs))) {
    const [folder] = /^.*node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/.exec(input) ?? [];
    if (folder !== undefined) addToGroup(packages, folder, input);
  }
  const each = [...packages.keys()].sort().map((folder) => noticeOf(folder, packages.get(folder) as string[]));
  const notices = ['This folder holds code from the packages below.', ...each];
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', `${notices.join(`\n\n${'='.repeat(80)}\n\n`)}\n`);
}
