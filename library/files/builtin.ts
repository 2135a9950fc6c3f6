import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Resource, XsltError } from '../../engine/host.js';
import { installedRoot, packageRoot } from '../base/own-files.js';
import * as embedded from './builtin-texts.js'; // deferred

export const BUILTIN_PREFIX = 'builtin:';

export function builtinNames(): string[] {
  const files = readdirSync(join(packageRoot(), 'stylesheets'));
  return files.flatMap((file) => /^(.+)\.xsl$/.exec(file)?.[1] ?? []).sort();
}

function checkName(name: string, names: readonly string[]): void {
  if (names.includes(name)) return;
  throw new XsltError('NOT_FOUND', `there is no bundled stylesheet ${JSON.stringify(name)}`, {
    hint: `the bundled ones are ${names.join(', ')}`,
  });
}

export function builtinPath(name: string): string {
  checkName(name, builtinNames());
  return join(packageRoot(), 'stylesheets', `${name}.xsl`);
}

/** If a file that was not found has the name of a bundled stylesheet, the error comes to say so. */
export function withBuiltinHint(error: unknown, file: unknown): unknown {
  if (!(error instanceof XsltError) || error.code !== 'NOT_FOUND' || typeof file !== 'string') return error;
  const name = file.replace(/^builtin\W|\.xslt?$/g, '');
  const names = installedRoot() === undefined ? Object.keys(embedded.builtinTexts()) : builtinNames();
  if (names.includes(name)) error.hint ??= `for the bundled stylesheet, write ${BUILTIN_PREFIX}${name}`;
  return error;
}

/** What `builtin:NAME` stands for in a user's bundle, which has none of our files. Undefined in every other case. */
export function embeddedBuiltin(file: unknown): Resource | undefined {
  if (typeof file !== 'string' || !file.startsWith(BUILTIN_PREFIX) || installedRoot() !== undefined) return undefined;
  const texts = embedded.builtinTexts();
  const name = file.slice(BUILTIN_PREFIX.length);
  checkName(name, Object.keys(texts).sort());
  return { uri: file, bytes: Buffer.from(texts[name]) };
}

export const isBuiltin = (uri: string, name: string): boolean =>
  uri.endsWith(`/${name}.xsl`) && uri === pathToFileURL(builtinPath(name)).href;
