import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectFile = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const benchStylesheet = (name: string): string => projectFile(`bench/stylesheets/${name}.xsl`);

/** A folder for generated files, which is removed when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'xsltkit-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.on('SIGINT', () => process.exit(130));
  return folder;
}
