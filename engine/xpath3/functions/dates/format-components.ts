/* The components of a date picture, but for the timezone (F&O 3.1, sections 9.8.4.3 to 9.8.4.5). */
import {
  DAY_NAMES,
  dayInYear,
  dayOfWeekInMonth,
  daysSinceMonday,
  MONTH_NAMES,
  thursdayOfWeek,
  weekday,
  weekInYear,
} from '../../../base/calendar.js';
import { fractionDigits } from '../../../xdm/canonical.js';
import type { Moment } from '../../../xdm/moment.js';
import { type Fail, PLAIN_DIGITS, readDigitPattern, reversed, writeDigits } from '../numbers/digit-pattern.js';
import { digitWriter, signWriter } from '../numbers/format-token.js';
import type { Marker } from './date-picture.js';

export type MomentWriter = (moment: Moment) => string;

const NUMBERS: Readonly<Record<string, (moment: Moment) => number>> = {
  Y: ({ year }) => Math.abs(year),
  M: ({ month }) => month,
  D: ({ day }) => day,
  d: dayInYear,
  F: (moment) => daysSinceMonday(moment) + 1,
  W: weekInYear,
  w: (moment) => dayOfWeekInMonth(thursdayOfWeek(moment)),
  H: ({ hour }) => hour,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ minute }) => minute,
  s: ({ second }) => second,
};

const SHORT_DAY_NAMES = 'Sun Mon Tues Weds Thurs Fri Sat'.split(' ');

/** In title case, and in a form that suits the greatest width. */
const NAMES: Readonly<Record<string, (moment: Moment, most: number) => string>> = {
  M: ({ month }) => MONTH_NAMES[month - 1],
  F(moment, most) {
    const day = weekday(moment);
    return DAY_NAMES[day].length > most ? SHORT_DAY_NAMES[day] : DAY_NAMES[day];
  },
  P: ({ hour }, most) => (hour < 12 ? 'A' : 'P') + (most < 4 ? 'm' : '.M.'),
};

export const isNameToken = (token: string): boolean => token === 'N' || token === 'n' || token === 'Nn';

export const inCaseOf = (token: string, name: string): string =>
  token === 'N' ? name.toUpperCase() : token === 'n' ? name.toLowerCase() : name;

export const padded = (text: string, width: number): string =>
  width > 1 ? text + ' '.repeat(Math.max(0, width - [...text].length)) : text;

function nameWriter({ component, leastWidth, mostWidth }: Marker, token: string): MomentWriter {
  const nameOf = NAMES[component];
  // The form of am and pm is left to us (section 9.8.4.7), and Saxon does not pad it.
  const width = component === 'P' ? 0 : leastWidth;
  return (moment) => inCaseOf(token, nameOf(moment, mostWidth).slice(0, mostWidth)).padEnd(width);
}

/** Undefined if the token means nothing for the component. */
function numberWriter(marker: Marker, token: string, fail: Fail): MomentWriter | undefined {
  const { component, leastWidth, mostWidth } = marker;
  const numberOf = NUMBERS[component];
  const pattern = readDigitPattern(token, fail);
  const { least, length } = pattern ?? PLAIN_DIGITS;
  const digits = digitWriter({ ...(pattern ?? PLAIN_DIGITS), least: Math.max(least, leastWidth) }, marker);
  const write = pattern === undefined ? signWriter(token, marker, digits) : digits;
  if (write === undefined) return undefined;
  // Only the year is cut short.
  const kept = Number.isFinite(mostWidth) || length === 1 ? mostWidth : Math.max(length, leastWidth);
  const modulus = component === 'Y' ? 10 ** kept : Number.POSITIVE_INFINITY;
  return (moment) => padded(write(numberOf(moment) % modulus), leastWidth);
}

/** The digits are written as an integer is, but from the other end. Those past the greatest width are dropped. */
function fractionWriter({ token, hasWidth, leastWidth, mostWidth }: Marker, fail: Fail): MomentWriter {
  const { zero, least, length, grouping } = readDigitPattern(reversed(token), fail) ?? PLAIN_DIGITS;
  const most = hasWidth || length === 1 ? Math.max(mostWidth, length) : length;
  const unit = 10 ** Math.max(0, 9 - most);
  return ({ nanosecond }) => {
    const digits = fractionDigits(nanosecond - (nanosecond % unit)).padEnd(Math.max(least, leastWidth), '0');
    return reversed(writeDigits(reversed(digits), zero, grouping));
  };
}

const DEFAULT_TOKENS: Readonly<Record<string, string>> = { F: 'Nn', P: 'n', m: '01', s: '01' };

export function componentWriter(marker: Marker, isIso: boolean, fail: Fail): MomentWriter {
  const { component } = marker;
  if (component === 'f') return fractionWriter(marker, fail);
  if (component === 'C') return () => 'Gregorian';
  if (component === 'E') return isIso ? ({ year }) => (year < 0 ? '-' : '') : ({ year }) => (year > 0 ? 'AD' : 'BC');
  const writerFor = (token: string): MomentWriter | undefined => {
    if (isNameToken(token)) return component in NAMES ? nameWriter(marker, token) : undefined;
    return component in NUMBERS ? numberWriter(marker, token, fail) : undefined;
  };
  return writerFor(marker.token) ?? (writerFor(DEFAULT_TOKENS[component] ?? '1') as MomentWriter);
}
