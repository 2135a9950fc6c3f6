import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = [
  'platform',
  'engine',
  'browser',
  'library',
  'cli',
  'proxy',
  'server',
  'playground',
  'stylesheets',
  'scripts/build',
];

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The commands and the service's threads run from dist/, so it is built again if any source is newer. */
export default function buildFirst() {
  const built = modified('dist/launch.cjs');
  const paths = SOURCES.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  if (paths.every((path) => modified(path) < built)) return;
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts', '--no-types'], { stdio: 'inherit' });
}
