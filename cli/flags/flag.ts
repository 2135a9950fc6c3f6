import type { Reader } from '../../server/settings/readers.js';

export interface Flag<T = unknown> {
  readonly describe: string;
  /** The names of the arguments that follow it. */
  readonly takes: readonly string[];
  /** Throws an Error that says what is wanted. `earlier` is the value so far of a flag that is repeated. */
  read(given: readonly string[], earlier: T | undefined): T;
  /** Another spelling, without its dashes. */
  readonly alias?: string;
  /** The flag whose value this one sets or adds to, if not its own. */
  readonly into?: string;
  /** The environment variable that is read when the flag is not given. */
  readonly variable?: string;
  /** The heading under which --help lists it. */
  readonly group?: string;
}

/** By name, without the dashes. */
export type FlagTable = Readonly<Record<string, Flag>>;

/** What was given, as plain data. */
export type Values<Table extends FlagTable> = { readonly [Name in keyof Table]?: ReturnType<Table[Name]['read']> };

type Extras = Pick<Flag, 'alias' | 'into' | 'variable'>;

export function toggle(describe: string, extras?: Extras): Flag<boolean> {
  return { describe, takes: [], read: () => true, ...extras };
}

/** The last one wins. */
export function single<T>(takes: string, reader: Reader<T>, describe: string, extras?: Extras): Flag<T> {
  return { describe, takes: [takes], read: ([given]) => reader(given), ...extras };
}

export function repeated<T>(
  takes: string,
  reader: (...given: string[]) => T[],
  describe: string,
  extras?: Extras,
): Flag<T[]> {
  return {
    describe,
    takes: takes.split(' '),
    read: (given, earlier = []) => [...earlier, ...reader(...given)],
    ...extras,
  };
}

export function grouped<Table extends FlagTable>(group: string, table: Table): Table {
  return Object.fromEntries(Object.entries(table).map(([name, flag]) => [name, { ...flag, group }])) as Table &
    FlagTable;
}

export const text: Reader<string> = (given) => {
  if (given === '') throw new Error('give a value that is not empty');
  return String(given);
};

/** Splits `NAME=VALUE`. A name in the form `{URI}local` may hold an equals sign. */
export function assignment(given: string): [name: string, value: string] {
  const [, name, value] = /^((?:\{[^}]*\})?[^=]+)=(.*)$/s.exec(given) ?? [];
  if (name === undefined) throw new Error(`give NAME=VALUE, not ${JSON.stringify(given)}`);
  return [name, value];
}
