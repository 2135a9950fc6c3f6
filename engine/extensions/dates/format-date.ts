import {
  DAY_NAMES,
  dayInYear,
  dayOfWeekInMonth,
  MONTH_NAMES,
  weekday,
  weekInMonth,
  weekInYear,
} from '../../base/calendar.js';
import { formatOffset, type Moment, Part, padded, writtenYear } from './moment.js';
import { parsePattern } from './pattern.js';

/** The parts that a field needs, and its value: a number is padded to the field's width. */
type Field = [Part, (moment: Moment, width: number) => string | number];

const shortened = (name: string, width: number): string => (width < 4 ? name.slice(0, 3) : name);

const FIELDS: Record<string, Field> = {
  G: [Part.Year, ({ year }) => (year > 0 ? 'AD' : 'BC')],
  y: [Part.Year, (moment, width) => Math.abs(writtenYear(moment)) % (width === 2 ? 100 : Number.POSITIVE_INFINITY)],
  M: [Part.Month, ({ month }, width) => (width < 3 ? month : shortened(MONTH_NAMES[month - 1], width))],
  d: [Part.Day, ({ day }) => day],
  E: [Part.Date, (moment, width) => shortened(DAY_NAMES[weekday(moment)], width)],
  D: [Part.Date, dayInYear],
  F: [Part.Day, dayOfWeekInMonth],
  w: [Part.Date, weekInYear],
  W: [Part.Date, weekInMonth],
  a: [Part.Time, ({ hour }) => (hour < 12 ? 'AM' : 'PM')],
  H: [Part.Time, ({ hour }) => hour],
  k: [Part.Time, ({ hour }) => hour || 24],
  K: [Part.Time, ({ hour }) => hour % 12],
  h: [Part.Time, ({ hour }) => hour % 12 || 12],
  m: [Part.Time, ({ minute }) => minute],
  s: [Part.Time, ({ second }) => Math.floor(second)],
  S: [Part.Time, ({ second }) => Math.floor(Math.round(second * 1e9) / 1e6) % 1000],
};

function formatZone(zone: number, letter: string, width: number): string {
  if (letter === 'z') return zone === 0 ? 'UTC' : `GMT${formatOffset(zone)}`;
  if (letter === 'Z') return formatOffset(zone, '');
  if (zone === 0) return 'Z';
  return width === 1 && zone % 60 === 0 ? formatOffset(zone).slice(0, 3) : formatOffset(zone, width < 3 ? '' : ':');
}

/** date:format-date(). Parts that are missing on the right take their lowest values; those on the left print nothing. */
export function formatDate(moment: Moment, pattern: string): string {
  const known = 2 ** (32 - Math.clz32(moment.parts)) - 1;
  let text = '';
  for (const piece of parsePattern(pattern)) {
    if (typeof piece === 'string') text += piece;
    else if (piece.letter in FIELDS) {
      const [needs, fieldOf] = FIELDS[piece.letter];
      const value = (needs & known) === needs ? fieldOf(moment, piece.width) : '';
      text += typeof value === 'number' ? padded(value, piece.width) : value;
    } else if (moment.zone !== undefined) text += formatZone(moment.zone, piece.letter, piece.width);
  }
  return text;
}
