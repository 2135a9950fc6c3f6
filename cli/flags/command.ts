import { type FlagTable, toggle } from './flag.js';
import type { CommandLine } from './scan.js';

export interface Command<Table extends FlagTable = FlagTable> {
  readonly name: string;
  /** What follows the name and the flags. */
  readonly operands: string;
  readonly describe: string;
  /** The operands are another program's command line, so that a flag after the first of them is not ours. */
  readonly takesCommand?: boolean;
  readonly flags: Table;
  readonly examples: readonly (readonly [line: string, meaning: string])[];
  /** Resolves to the exit code. */
  run(line: CommandLine<Table>): Promise<number>;
}

export const defineCommand = <Table extends FlagTable>(command: Command<Table>): Command => command as Command;

export const HELP_FLAGS = {
  help: toggle('Show this help', { alias: 'h' }),
  version: toggle('Show the version', { alias: 'V' }),
};
