/** What the operands of a command line name: files, URLs, standard input, or patterns. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { errorFromData, errorToData } from '../../library/base/errors.js';
import { quietly } from '../../library/base/system-error.js';
import { readFile } from '../../library/files/files.js';
import type { Source, SourceFormat } from '../../library/options/types.js';
import type { SharedFlags } from '../flags/groups.js';
import { usageError } from '../flags/scan.js';
import { limitsOf } from './limits.js';

export const STANDARD_INPUT = '-';

export const isUrl = (operand: string): boolean => /^https?:\/\//i.test(operand);

/** Standard input counts as a file in the working folder, as it does in xsltproc. */
export const standardInputUri = (): string => pathToFileURL(STANDARD_INPUT).href;

export function requireOneStandardInput(operands: readonly string[]): void {
  if (operands.indexOf(STANDARD_INPUT) !== operands.lastIndexOf(STANDARD_INPUT)) {
    throw usageError('standard input (-) can be read only once');
  }
}

/** What `pipedOperands` has read. */
let piped: Uint8Array | undefined;

/** For a command that was given no source: standard input, if something was piped to it. --split reads that itself. */
export async function pipedOperands(flags: SharedFlags & { split?: string }): Promise<string[]> {
  const { hasPipedInput, readPipedInput } = await import('./piped-input.js');
  if (!(await hasPipedInput())) return [];
  if (flags.split === undefined) piped = await readPipedInput(limitsOf(flags));
  return [STANDARD_INPUT];
}

function open(operand: string, phase: 'source' | 'stylesheet', flags: SharedFlags, format?: SourceFormat): Source {
  if (isUrl(operand)) return { url: operand, format };
  if (operand !== STANDARD_INPUT) return { file: operand, format };
  try {
    return { bytes: piped ?? readFile(0, limitsOf(flags), 'standard input'), baseURI: standardInputUri(), format };
  } catch (error) {
    throw errorFromData({ ...errorToData(error), phase });
  }
}

export const sourceOf = (operand: string, flags: SharedFlags): Source => open(operand, 'source', flags, flags.from);
export const stylesheetOf = (operand: string, flags: SharedFlags): Source => open(operand, 'stylesheet', flags);

/** A file whose name only looks like a pattern is that file. */
export function isPattern(operand: string): boolean {
  return /[*?[{]/.test(operand) && !/^[a-z]{2,}:/i.test(operand) && !existsSync(operand);
}

export const isFolder = (path: string): boolean => quietly(() => statSync(path).isDirectory()) ?? false;

/** The folders that a pattern starts with, whatever their names look like, and what is to be matched below them. */
export function splitPattern(pattern: string): [folder: string, rest: string] {
  const slashed = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  let end = slashed.lastIndexOf('/');
  while (end > 0 && !isFolder(slashed.slice(0, end))) end = slashed.lastIndexOf('/', end - 1);
  return [slashed.slice(0, end + 1) || '.', slashed.slice(end + 1)];
}

/** Sorted. A pattern that matches nothing gives nothing. */
export async function matchesBelow(folder: string, pattern: string, caseSensitiveMatch = true): Promise<string[]> {
  const { globSync } = await import('tinyglobby');
  const options = { cwd: folder, expandDirectories: false, caseSensitiveMatch };
  // Parentheses are common in names, so they make a group only if no name has them.
  const literal = pattern.replace(/\\.|[()|]|^!/g, (found) => (found.length > 1 ? found : `\\${found}`));
  let names = globSync(literal, options);
  if (names.length === 0 && literal !== pattern) names = globSync(pattern, options);
  return names.sort().map((name) => join(folder, name));
}

/** As in a shell, a pattern that matches nothing stays, and is then reported as a missing file. */
export async function expandPatterns(operands: readonly string[]): Promise<string[]> {
  const expanded: string[][] = [];
  for (const operand of operands) {
    const matches = isPattern(operand) ? await matchesBelow(...splitPattern(operand)) : [];
    expanded.push(matches.length > 0 ? matches : [operand]);
  }
  return expanded.flat();
}
