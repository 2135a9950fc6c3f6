/**
 * Reads a command line by a table of flags. yargs does not do this part: it takes longer to load than a small
 * transformation takes to run, and it would not leave `--stringparam a -1`, `--x="b"` or a lone `-` as typed.
 */

import { suggestion } from '../../engine/host.js';
import { XsltError } from '../../library/base/errors.js';
import type { Flag, FlagTable, Values } from './flag.js';

export interface CommandLine<Table extends FlagTable> {
  readonly flags: Values<Table>;
  readonly operands: readonly string[];
}

export function usageError(message: string, hint?: string): XsltError {
  return new XsltError('INVALID_ARGUMENT', message, { hint });
}

function find(table: FlagTable, spelling: string): string {
  // xsltproc takes one dash as well as two.
  const written = spelling.replace(/^--?/, '');
  const names = Object.keys(table);
  const name = names.find((each) => each === written || table[each].alias === written);
  if (name === undefined) {
    throw usageError(
      `unknown option ${spelling}`,
      suggestion(
        written,
        names.filter((each) => each.length > 1),
        '--',
      ) ?? 'see --help',
    );
  }
  return name;
}

function read(flag: Flag, given: readonly string[], earlier: unknown, shown: string): unknown {
  try {
    return flag.read(given, earlier);
  } catch (cause) {
    throw usageError(`${shown}: ${(cause as Error).message}`);
  }
}

/**
 * Flags may stand anywhere before `--`, or with `takesCommand` before the first operand. Whatever follows a flag that
 * takes a value is that value.
 */
export function scan<Table extends FlagTable>(
  args: readonly string[],
  table: Table,
  takesCommand = false,
): CommandLine<Table> {
  const flags: Record<string, unknown> = {};
  const operands: string[] = [];
  for (let at = 0; at < args.length; ) {
    const argument = args[at++];
    if (argument === '--') {
      operands.push(...args.slice(at));
      break;
    }
    if (argument === '-' || !argument.startsWith('-')) {
      operands.push(argument);
      continue;
    }
    if (takesCommand && operands.length > 0) {
      operands.push(...args.slice(at - 1));
      break;
    }
    const equals = argument.indexOf('=');
    const spelling = equals < 0 ? argument : argument.slice(0, equals);
    const name = find(table, spelling);
    const { takes, into = name } = table[name];
    const given = equals < 0 ? [] : [argument.slice(equals + 1)];
    if (given.length > takes.length) throw usageError(`${spelling} takes no value`);
    while (given.length < takes.length && at < args.length) given.push(args[at++]);
    if (given.length < takes.length) throw usageError(`${spelling} must be followed by ${takes.join(' ')}`);
    flags[into] = read(table[name], given, flags[into], spelling);
  }
  for (const [name, flag] of Object.entries(table)) {
    if (flag.variable === undefined || flags[name] !== undefined) continue;
    const value = process.env[flag.variable];
    if (value) flags[name] = read(flag, [value], undefined, flag.variable);
  }
  return { flags: flags as Values<Table>, operands };
}
