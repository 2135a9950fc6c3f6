import { DAY_NAMES, dayAt, dayNumber, daysInMonth, MONTH_NAMES } from '../../base/calendar.js';
import { type Moment, Part } from './moment.js';
import { type PatternPiece, parsePattern } from './pattern.js';

/** What was read, by pattern letter. */
type Fields = Record<string, number | undefined>;

/** A field's length in the text, and its value. */
type Reading = [number, number] | undefined;

/** The zones that RFC 822 names, in hours. */
const ZONES: Fields = { EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 };

function readZone(text: string): Reading {
  const named = ZONES[text.slice(0, 3).toUpperCase()];
  if (named !== undefined) return [3, named * 60];
  const [all, sign, hours, minutes] = /^(?:Z|(?:GMT|UTC?)?(?:([+-])([01]\d|2[0-3]|\d):?([0-5]\d)?)?)/i.exec(text) ?? [
    '',
  ];
  return all === ''
    ? undefined
    : [all.length, (sign === '-' ? -1 : 1) * (Number(hours ?? 0) * 60 + Number(minutes ?? 0))];
}

/** Gives the position of a name, from 1. Its first three letters will do. */
function readName(text: string, names: string[]): Reading {
  const startsWith = (name: string): boolean => text.slice(0, name.length).toLowerCase() === name.toLowerCase();
  const index = names.findIndex((name) => startsWith(name.slice(0, 3)));
  return index < 0 ? undefined : [startsWith(names[index]) ? names[index].length : 3, index + 1];
}

function namesFor(piece: Exclude<PatternPiece, string>): string[] | undefined {
  if (piece.letter === 'M') return piece.width < 3 ? undefined : MONTH_NAMES;
  return { E: DAY_NAMES, a: ['AM', 'PM'], G: ['AD', 'BC'] }[piece.letter];
}

const isNumeric = (piece: PatternPiece | undefined): boolean =>
  typeof piece === 'object' && namesFor(piece) === undefined && !'zZX'.includes(piece.letter);

function readField(text: string, piece: Exclude<PatternPiece, string>, next: PatternPiece | undefined): Reading {
  const names = namesFor(piece);
  if (names !== undefined) return readName(text, names);
  if (!isNumeric(piece)) return readZone(text);
  // The width matters only where it is all that parts two numbers.
  const digits = /^\d{1,9}/.exec(isNumeric(next) ? text.slice(0, piece.width) : text)?.[0];
  if (digits === undefined) return undefined;
  const value = Number(digits);
  // POSIX's rule for two-digit years, which does not depend on today's date as Java's does.
  const century = piece.letter === 'y' && piece.width <= 2 && digits.length === 2 ? (value < 69 ? 2000 : 1900) : 0;
  return [digits.length, century + value];
}

function readFields(text: string, pattern: string): Fields | undefined {
  const fields: Fields = {};
  const pieces = parsePattern(pattern);
  let rest = text;
  for (const [index, piece] of pieces.entries()) {
    if (typeof piece === 'string') {
      if (!rest.startsWith(piece)) return undefined;
      rest = rest.slice(piece.length);
    } else {
      const reading = readField(rest, piece, pieces[index + 1]);
      if (reading === undefined) return undefined;
      fields[piece.letter] = reading[1];
      rest = rest.slice(reading[0]);
    }
  }
  return rest === '' ? fields : undefined;
}

function hourOf({ H, k, K, h, a }: Fields): number | undefined {
  if (H !== undefined) return H;
  if (k !== undefined) return k === 24 ? 0 : k;
  const hour = K ?? h;
  if (hour === undefined) return undefined;
  return hour > 12 ? Number.NaN : (hour % 12) + (a === 2 ? 12 : 0);
}

/** date:parse-date(). Undefined unless the whole text fits, and its fields make one of XML Schema's types. */
export function parseDate(text: string, pattern: string): Moment | undefined {
  const fields = readFields(text.trim(), pattern.trim());
  if (fields === undefined || fields.y === 0) return undefined;
  const year = fields.G === 2 && fields.y ? 1 - fields.y : fields.y;
  let { M: month, d: day } = fields;
  if (fields.D !== undefined && year !== undefined) {
    const date = dayAt(dayNumber({ year, month: 1, day: fields.D }));
    if (date.year !== year) return undefined;
    ({ month, day } = date);
  }
  const hour = hourOf(fields);
  const part = (value: number | undefined, bit: Part): number => (value === undefined ? 0 : bit);
  const moment: Moment = {
    parts: part(year, Part.Year) | part(month, Part.Month) | part(day, Part.Day) | part(hour, Part.Time),
    year: year ?? 1972,
    month: month ?? 1,
    day: day ?? 1,
    hour: hour ?? 0,
    minute: fields.m ?? 0,
    second: (fields.s ?? 0) + (fields.S ?? 0) / 1000,
    zone: fields.z ?? fields.Z ?? fields.X,
  };
  const types = [
    Part.All,
    Part.Date,
    Part.YearMonth,
    Part.Year,
    Part.Month | Part.Day,
    Part.Month,
    Part.Day,
    Part.Time,
  ];
  const isDay = moment.day >= 1 && moment.day <= daysInMonth(moment.year, moment.month);
  const isTime = moment.hour < 24 && moment.minute < 60 && moment.second < 60 && (fields.S ?? 0) < 1000;
  return types.includes(moment.parts) && isDay && isTime ? moment : undefined;
}
