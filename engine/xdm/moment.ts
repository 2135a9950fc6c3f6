import { dayAt, dayNumber, daysInMonth, modulo } from '../base/calendar.js';
import { sourceDateEpoch } from '../base/source-date.js';
import { Type } from './atomic-types.js';
import { Duration, NANOSECONDS_IN_SECOND } from './duration.js';
import { raise } from './errors.js';

export const MOST_YEARS = 2 ** 31 - 1;
/** In minutes. */
export const FURTHEST_ZONE = 14 * 60;
const MINUTES_IN_DAY = 1440;
/** What stands for the year, and for December, in a type that has none (F&O 3.1, section 9.4). */
export const REFERENCE_YEAR = 1972;

let implicit: number | undefined;

/** The implicit timezone, in minutes east of UTC: the host's, unless a run has set it. */
export function implicitZone(): number {
  implicit ??= sourceDateEpoch() === undefined ? 0 - new Date().getTimezoneOffset() : 0;
  return implicit;
}

/** A run starts by setting none, so that a process that lives long follows the host's summer time. */
export function setImplicitZone(zone: number | undefined): void {
  implicit = zone;
}

/**
 * The value of a date, a time, or one of the other types of the calendar. What a type lacks is filled in so that the
 * moment is the value's starting instant. Year 0 comes before year 1, as in XSD 1.1.
 */
export class Moment {
  constructor(
    readonly year: number,
    readonly month: number,
    readonly day: number,
    readonly hour: number,
    readonly minute: number,
    readonly second: number,
    readonly nanosecond: number,
    /** In minutes east of UTC. */
    readonly zone: number | undefined,
  ) {
    if (Math.abs(year) > MOST_YEARS) raise('FODT0001', `the year ${year} is too far away for a date`);
  }

  /** `minutes` are counted from the start of 1970 on the local clock. */
  static at(minutes: number, second: number, nanosecond: number, zone: number | undefined): Moment {
    const { year, month, day } = dayAt(Math.floor(minutes / MINUTES_IN_DAY));
    const time = modulo(minutes, MINUTES_IN_DAY);
    return new Moment(year, month, day, Math.floor(time / 60), time % 60, second, nanosecond, zone);
  }

  get localMinutes(): number {
    return dayNumber(this) * MINUTES_IN_DAY + this.hour * 60 + this.minute;
  }

  get utcMinutes(): number {
    return this.localMinutes - (this.zone ?? implicitZone());
  }

  /** Negative, zero or positive. */
  compare(other: Moment): number {
    return this.utcMinutes - other.utcMinutes || this.second - other.second || this.nanosecond - other.nanosecond;
  }

  since(other: Moment): Duration {
    const seconds = (this.utcMinutes - other.utcMinutes) * 60 + this.second - other.second;
    return Duration.ofTime(seconds, this.nanosecond - other.nanosecond);
  }

  /** A day that the new month lacks becomes its last (XSD 1.1 part 2, appendix E.3.3). */
  plusMonths(months: number): Moment {
    const total = this.year * 12 + this.month - 1 + months;
    const year = Math.floor(total / 12);
    const month = total - year * 12 + 1;
    const day = Math.min(this.day, daysInMonth(year, month));
    return new Moment(year, month, day, this.hour, this.minute, this.second, this.nanosecond, this.zone);
  }

  plusTime({ seconds, nanoseconds }: Duration): Moment {
    const fraction = this.nanosecond + nanoseconds;
    const second = this.second + (seconds % 60) + Math.floor(fraction / NANOSECONDS_IN_SECOND);
    const minutes = this.localMinutes + Math.trunc(seconds / 60) + Math.floor(second / 60);
    return Moment.at(minutes, modulo(second, 60), modulo(fraction, NANOSECONDS_IN_SECOND), this.zone);
  }

  /** The same instant if both it and the result have a timezone, and otherwise the same reading of the clock. */
  inZone(zone: number | undefined): Moment {
    const shift = zone === undefined || this.zone === undefined ? 0 : zone - this.zone;
    return Moment.at(this.localMinutes + shift, this.second, this.nanosecond, zone);
  }

  /** Keeps only the parts that a type has. */
  as(type: Type): Moment {
    const { zone } = this;
    if (type === Type.DateTime || type === Type.DateTimeStamp) return this;
    if (type === Type.Time) {
      return new Moment(REFERENCE_YEAR, 12, 31, this.hour, this.minute, this.second, this.nanosecond, zone);
    }
    const year = hasYear(type) ? this.year : REFERENCE_YEAR;
    const month = hasMonth(type) ? this.month : type === Type.GDay ? 12 : 1;
    return new Moment(year, month, hasDay(type) ? this.day : 1, 0, 0, 0, 0, zone);
  }
}

export const isMomentType = (type: Type): boolean => type >= Type.DateTime && type <= Type.GMonth;

/* Each of these takes a type for which `isMomentType` holds. */

export const hasYear = (type: Type): boolean => type <= Type.GYear && type !== Type.Time;
export const hasMonth = (type: Type): boolean => type !== Type.Time && type !== Type.GYear && type !== Type.GDay;
export const hasDay = (type: Type): boolean => type <= Type.Date || type === Type.GMonthDay || type === Type.GDay;
export const hasTime = (type: Type): boolean => type <= Type.DateTimeStamp || type === Type.Time;
