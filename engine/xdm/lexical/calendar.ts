/* Each reader takes a text without space at its ends. */
import { daysInMonth, SECONDS_IN_DAY } from '../../base/calendar.js';
import { Type } from '../atomic-types.js';
import { Duration, fitsDuration } from '../duration.js';
import { FURTHEST_ZONE, hasDay, hasMonth, hasTime, hasYear, MOST_YEARS, Moment, REFERENCE_YEAR } from '../moment.js';
import { Failure } from './failure.js';

/** Digits past the ninth are dropped. */
export const nanosecondsOf = (fraction: string): number => Number(fraction.slice(0, 9).padEnd(9, '0'));

const DURATION = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;

export function readDuration(text: string, type: Type): Duration | Failure {
  const match = DURATION.exec(text);
  if (match === null) return Failure.Invalid;
  const [, sign, years, months, days, time, hours, minutes, seconds, fraction] = match;
  if (type === Type.YearMonthDuration && (days ?? time) !== undefined) return Failure.Invalid;
  if (type === Type.DayTimeDuration && (years ?? months) !== undefined) return Failure.Invalid;
  const count = (digits = '0'): number => Number(digits);
  const allMonths = count(years) * 12 + count(months);
  const allSeconds = count(days) * SECONDS_IN_DAY + count(hours) * 3600 + count(minutes) * 60 + count(seconds);
  if (!fitsDuration(allMonths, allSeconds)) return Failure.LongDuration;
  const duration = new Duration(allMonths, allSeconds, fraction === undefined ? 0 : nanosecondsOf(fraction));
  return sign === '' ? duration : duration.negated();
}

class Reader {
  at = 0;
  isValid = true;

  constructor(private readonly text: string) {}

  takes(character: string): boolean {
    const isThere = this.at < this.text.length && this.text[this.at] === character;
    if (isThere) this.at++;
    return isThere;
  }

  expect(character: string): this {
    if (!this.takes(character)) this.isValid = false;
    return this;
  }

  digits(): number {
    let value = 0;
    for (; this.at < this.text.length; this.at++) {
      const digit = this.text.charCodeAt(this.at) - 0x30;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    return value;
  }

  twoDigits(least: number, most: number): number {
    const start = this.at;
    const value = this.digits();
    if (this.at === start + 2 && value >= least && value <= most) return value;
    this.isValid = false;
    return least;
  }

  year(): number {
    const isNegative = this.takes('-');
    const start = this.at;
    const year = this.digits();
    if (this.at < start + 4 || (this.at > start + 4 && this.text[start] === '0')) this.isValid = false;
    return isNegative ? 0 - year : year;
  }

  fraction(): number {
    if (!this.takes('.')) return 0;
    const start = this.at;
    this.digits();
    if (this.at === start) this.isValid = false;
    return nanosecondsOf(this.text.slice(start, this.at));
  }

  zone(): number | undefined {
    if (this.takes('Z')) return 0;
    const isNegative = this.takes('-');
    if (!isNegative && !this.takes('+')) return undefined;
    const size = this.twoDigits(0, 14) * 60 + this.expect(':').twoDigits(0, 59);
    if (size > FURTHEST_ZONE) this.isValid = false;
    return isNegative ? 0 - size : size;
  }
}

export function readMoment(text: string, type: Type): Moment | Failure {
  const reader = new Reader(text);
  const isTime = type === Type.Time;
  const year = hasYear(type) ? reader.year() : REFERENCE_YEAR;
  if (!hasYear(type) && !isTime) reader.expect('-');
  if (type === Type.GDay) reader.expect('-');
  const month = hasMonth(type) ? reader.expect('-').twoDigits(1, 12) : type === Type.GYear ? 1 : 12;
  const day = hasDay(type) ? reader.expect('-').twoDigits(1, daysInMonth(year, month)) : isTime ? 31 : 1;
  const isTimed = hasTime(type);
  if (isTimed && !isTime) reader.expect('T');
  const hour = isTimed ? reader.twoDigits(0, 24) : 0;
  const minute = isTimed ? reader.expect(':').twoDigits(0, 59) : 0;
  const second = isTimed ? reader.expect(':').twoDigits(0, 59) : 0;
  const nanosecond = isTimed ? reader.fraction() : 0;
  const zone = reader.zone();
  if (!reader.isValid || reader.at < text.length) return Failure.Invalid;
  if (hour === 24 && minute + second + nanosecond > 0) return Failure.Invalid;
  if (type === Type.DateTimeStamp && zone === undefined) return Failure.Invalid;
  if (Math.abs(hour === 24 ? year + 1 : year) > MOST_YEARS) return Failure.FarYear;
  const moment = new Moment(year, month, day, hour, minute, second, nanosecond, zone);
  return hour === 24 ? Moment.at(moment.localMinutes, 0, 0, zone).as(type) : moment;
}
