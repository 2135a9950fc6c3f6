import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../base/own-files.js';

/** The bundled stylesheets by name. The build puts the result in the place of this code, for a user's bundle to hold. */
export function builtinTexts(): Record<string, string> {
  const folder = join(packageRoot(), 'stylesheets');
  const files = readdirSync(folder).filter((file) => file.endsWith('.xsl'));
  return Object.fromEntries(files.map((file) => [file.slice(0, -4), readFileSync(join(folder, file), 'utf8')]));
}
