import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XsltError } from '../errors.js';

export const BUILTIN_PREFIX = 'builtin:';

/** The folder that holds package.json and stylesheets/, from the source, from dist/ or from a bundle. */
export function packageRoot(): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); ; folder = dirname(folder)) {
    if (existsSync(join(folder, 'package.json')) && existsSync(join(folder, 'stylesheets'))) return folder;
    if (dirname(folder) === folder) {
      throw new XsltError('NOT_FOUND', 'the bundled stylesheets are missing: the package is not installed whole');
    }
  }
}

export function builtinNames(): string[] {
  const files = readdirSync(join(packageRoot(), 'stylesheets'));
  return files.flatMap((file) => /^(.+)\.xsl$/.exec(file)?.[1] ?? []).sort();
}

export function builtinPath(name: string): string {
  const names = builtinNames();
  if (names.includes(name)) return join(packageRoot(), 'stylesheets', `${name}.xsl`);
  throw new XsltError('NOT_FOUND', `there is no bundled stylesheet ${JSON.stringify(name)}`, {
    hint: `the bundled ones are ${names.join(', ')}`,
  });
}
