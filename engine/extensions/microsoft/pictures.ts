/** The date and time pictures of Windows, with the fractions of a second and the backslash that .NET adds. */
import { type Moment, padded } from '../dates/moment.js';
import type { Culture } from './culture.js';

/** Quoted text, an escaped character, or a run of one field's letter. */
const PIECE = /'([^']*)'?|"([^"]*)"?|\\(.)|([dMyghHmstf])\4*/gs;

const nanosecondsOf = ({ second }: Moment): number => Math.min(Math.round((second % 1) * 1e9), 1e9 - 1);

export const millisecondsOf = (moment: Moment): number => Math.floor(nanosecondsOf(moment) / 1e6);

function monthName(moment: Moment, month: 'short' | 'long', culture: Culture, hasDay: boolean): string {
  const declined = hasDay ? culture.name(moment, 'month', { month, day: 'numeric' }) : '';
  return /\p{L}/u.test(declined) ? declined : culture.text(moment, { month });
}

function field(moment: Moment, letter: string, width: number, culture: Culture, hasDay: boolean): string {
  const style = width === 3 ? 'short' : 'long';
  const digits = (value: number): string => padded(value, Math.min(width, 2));
  switch (letter) {
    case 'd':
      return width < 3 ? digits(moment.day) : culture.text(moment, { weekday: style });
    case 'M':
      return width < 3 ? digits(moment.month) : monthName(moment, style, culture, hasDay && width > 3);
    case 'y':
      return width < 3 ? digits(moment.year % 100) : padded(moment.year, 4);
    case 'g':
      return culture.name(moment, 'era', { era: 'short' }).replace(/^AD$/, 'A.D.');
    case 'h':
      return digits(moment.hour % 12 || 12);
    case 'H':
      return digits(moment.hour);
    case 'm':
      return digits(moment.minute);
    case 's':
      return digits(Math.floor(moment.second));
    case 'f':
      return padded(nanosecondsOf(moment), 9).slice(0, width);
    default:
      return culture.name(moment, 'dayPeriod', { hour: 'numeric', hour12: true }).slice(0, width > 1 ? undefined : 1);
  }
}

export function formatPicture(moment: Moment, picture: string, culture: Culture): string {
  const hasDay = [...picture.matchAll(PIECE)].some(([piece]) => piece === 'd' || piece === 'dd');
  return picture.replace(PIECE, (piece, single?: string, double?: string, escaped?: string, letter?: string) =>
    letter === undefined ? (single ?? double ?? escaped ?? '') : field(moment, letter, piece.length, culture, hasDay),
  );
}
