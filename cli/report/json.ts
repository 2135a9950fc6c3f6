import { type Place, shownUri } from './places.js';

/** An error or a warning for a JSON report: its place is given as a `file` too, as the text form shows it. */
export function asJson<T extends Place>(problem: T): T & { file?: string } {
  return { file: problem.uri && shownUri(problem.uri), ...problem };
}

export const jsonReport = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
