import { SECONDS_IN_DAY } from '../base/calendar.js';
import { shown } from '../base/characters.js';
import { isTextType, Type, typeName } from './atomic-types.js';
import { splitExponential } from './decimal.js';
import type { Duration } from './duration.js';
import { type AtomicValue, type QName, typeOf } from './items.js';
import { base64Of, hexOf } from './lexical/binary.js';
import { hasDay, hasMonth, hasTime, hasYear, type Moment } from './moment.js';

/** Takes JavaScript's exponential form. */
function scientific(sign: string, text: string): string {
  const [digits, exponent] = splitExponential(text);
  return `${sign}${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
}

/** F&O 3.1, section 19.1.2.2. */
export function doubleToString(value: number): string {
  const size = Math.abs(value);
  if (size < 1e6 && size >= 1e-6) return `${value}`;
  if (size === 0) return Object.is(value, 0) ? '0' : '-0';
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : value < 0 ? '-INF' : 'NaN';
  const shortest = size.toExponential();
  // Two digits are written in any case, so they are the nearest two.
  return scientific(value < 0 ? '-' : '', shortest[1] === 'e' ? size.toExponential(1) : shortest);
}

/** The double that is written with the fewest digits that identify a float. */
export function shortestFloat(value: number): number {
  let digits = 2;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return value === 0 ? value : Number(value.toPrecision(digits));
}

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** The digits after the point, without trailing zeros. */
export function fractionDigits(nanoseconds: number): string {
  return nanoseconds === 0 ? '' : `${nanoseconds}`.padStart(9, '0').replace(/0+$/, '');
}

const fraction = (nanoseconds: number): string => (nanoseconds === 0 ? '' : `.${fractionDigits(nanoseconds)}`);
const part = (count: number, letter: string): string => (count < 1 ? '' : Math.floor(count) + letter);

function durationToString(duration: Duration, type: Type): string {
  if (duration.isNegative) return `-${durationToString(duration.negated(), type)}`;
  const { months, seconds, nanoseconds } = duration;
  const date = part(months / 12, 'Y') + part(months % 12, 'M') + part(seconds / SECONDS_IN_DAY, 'D');
  let time = part((seconds % SECONDS_IN_DAY) / 3600, 'H') + part((seconds % 3600) / 60, 'M');
  if (seconds % 60 !== 0 || nanoseconds !== 0) time += `${seconds % 60}${fraction(nanoseconds)}S`;
  if (time !== '') return `P${date}T${time}`;
  return date !== '' ? `P${date}` : type === Type.YearMonthDuration ? 'P0M' : 'PT0S';
}

function zoneToString(zone: number | undefined): string {
  if (zone === undefined || zone === 0) return zone === 0 ? 'Z' : '';
  const size = Math.abs(zone);
  return `${zone < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

function momentToString({ year, month, day, hour, minute, second, nanosecond, zone }: Moment, type: Type): string {
  let text = type === Type.Time ? '' : type === Type.GDay ? '--' : '-';
  if (hasYear(type)) text = (year < 0 ? '-' : '') + `${Math.abs(year)}`.padStart(4, '0');
  if (hasMonth(type)) text += `-${twoDigits(month)}`;
  if (hasDay(type)) text += `-${twoDigits(day)}`;
  if (hasTime(type)) {
    if (type !== Type.Time) text += 'T';
    text += `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}${fraction(nanosecond)}`;
  }
  return text + zoneToString(zone);
}

/** The value cast to xs:string. */
export function stringOf(atomic: AtomicValue): string {
  if (typeof atomic !== 'object') return `${atomic}`;
  const { type, value } = atomic;
  if (type <= Type.Entity) return value as string;
  if (type === Type.Double) return doubleToString(value as number);
  if (type === Type.Float) return doubleToString(shortestFloat(value as number));
  if (type <= Type.UnsignedByte) return `${value}`;
  if (type <= Type.DayTimeDuration) return durationToString(value as Duration, type);
  if (type <= Type.GMonth) return momentToString(value as Moment, type);
  if (type === Type.HexBinary) return hexOf(value as Uint8Array);
  return type === Type.Base64Binary ? base64Of(value as Uint8Array) : (value as QName).text;
}

/** The value with its type, for a message. */
export function describeValue(value: AtomicValue): string {
  const type = typeOf(value);
  const text = shown(stringOf(value));
  return `the ${typeName(type)} ${isTextType(type) ? `"${text}"` : text}`;
}
