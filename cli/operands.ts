/** What the operands of a command line name: files, URLs, standard input, or patterns. */
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { errorFromData, errorToData, readFile, type Source, type SourceFormat } from '../engine/host.js';
import type { SharedFlags } from './flags/groups.js';
import { usageError } from './flags/scan.js';
import { limitsOf } from './options.js';

export const STANDARD_INPUT = '-';

export const isUrl = (operand: string): boolean => /^https?:\/\//i.test(operand);

/** Standard input counts as a file in the working folder, as it does in xsltproc. */
export const standardInputUri = (): string => pathToFileURL(STANDARD_INPUT).href;

export function requireOneStandardInput(operands: readonly string[]): void {
  if (operands.indexOf(STANDARD_INPUT) !== operands.lastIndexOf(STANDARD_INPUT)) {
    throw usageError('standard input (-) can be read only once');
  }
}

function open(operand: string, phase: 'source' | 'stylesheet', flags: SharedFlags, format?: SourceFormat): Source {
  if (isUrl(operand)) return { url: operand, format };
  if (operand !== STANDARD_INPUT) return { file: operand, format };
  try {
    return { bytes: readFile(0, limitsOf(flags), 'standard input'), baseURI: standardInputUri(), format };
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

/** Sorted. A pattern that matches nothing gives nothing. */
export async function matchesOf(pattern: string, cwd = '.'): Promise<string[]> {
  const { globSync } = await import('tinyglobby');
  const slashed = process.platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
  return globSync(slashed, { cwd, expandDirectories: false, absolute: /^([a-z]:)?\//i.test(slashed) }).sort();
}

/** As in a shell, a pattern that matches nothing stays, and is then reported as a missing file. */
export async function expandPatterns(operands: readonly string[]): Promise<string[]> {
  const expanded: string[][] = [];
  for (const operand of operands) {
    const matches = isPattern(operand) ? await matchesOf(operand) : [];
    expanded.push(matches.length > 0 ? matches : [operand]);
  }
  return expanded.flat();
}
