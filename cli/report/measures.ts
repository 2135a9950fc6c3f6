import type { ProfileEntry } from '../../engine/run.js';
import type { RunOutcome } from '../../library/options/host-types.js';
import { printable, shownPlace } from './places.js';
import { tell } from './streams.js';

/** Columns of numbers are named in `right`. */
export function formatTable(rows: readonly (readonly string[])[], right: readonly number[]): string {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number) => cell[right.includes(column) ? 'padStart' : 'padEnd'](widths[column]);
  return printable(rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n'));
}

export function tellTime(step: string, milliseconds: number): void {
  tell(`${step} took ${Math.round(milliseconds)} ms`);
}

/** In xsltproc's words. The result is written while it is made, so saving has no time of its own. */
export function tellTimings(source: string, { load, parse, transform }: RunOutcome['timings']): void {
  tellTime(`Parsing document ${source}`, load + parse);
  tellTime('Running stylesheet and saving result', transform);
}

export function tellProfile(entries: readonly ProfileEntry[]): void {
  const total = (field: 'calls' | 'milliseconds') => entries.reduce((sum, entry) => sum + entry[field], 0);
  const rows = entries.flatMap(
    ({ match = '', name = '', mode = '', calls, milliseconds, lines = [], ...place }, index) => [
      [
        `${index}`,
        match.replace(/\s+/g, ' ').replace(/^(.{39}).{2,}/, '$1…'),
        name,
        mode,
        `${calls}`,
        milliseconds.toFixed(3),
        shownPlace(place) ?? '',
      ],
      ...lines.map(({ line, ...each }) => [
        '',
        `  line ${line}`,
        '',
        '',
        `${each.calls}`,
        each.milliseconds.toFixed(3),
        shownPlace({ uri: place.uri, line }) ?? '',
      ]),
    ],
  );
  const head = ['number', 'match', 'name', 'mode', 'Calls', 'Own ms', 'place'];
  const sum = ['', 'Total', '', '', `${total('calls')}`, total('milliseconds').toFixed(3), ''];
  tell(formatTable([head, ...rows, sum], [0, 4, 5]));
}
