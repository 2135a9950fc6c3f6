/* The proleptic Gregorian calendar. Years are astronomical here: year 0 is the one that XML Schema writes -0001. */

export interface Day {
  year: number;
  month: number;
  day: number;
}

export const SECONDS_IN_DAY = 86_400;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_FROM_YEAR_1_TO_1970 = 719_162;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The remainder that is never negative. */
export const modulo = (value: number, divisor: number): number => value - Math.floor(value / divisor) * divisor;

export const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

const daysBefore = (year: number, month: number): number =>
  DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);

export const daysInMonth = (year: number, month: number): number =>
  daysBefore(year, month + 1) - daysBefore(year, month);

export const dayInYear = ({ year, month, day }: Day): number => daysBefore(year, month) + day;

/** Days since 1 January 1970. */
export function dayNumber(date: Day): number {
  const years = date.year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + dayInYear(date) - 1 - DAYS_FROM_YEAR_1_TO_1970;
}

/** The inverse of `dayNumber`. The calendar repeats every 400 years, so `Date` need only know one such cycle. */
export function dayAt(number: number): Day {
  const cycles = Math.floor(number / DAYS_IN_400_YEARS);
  const date = new Date((number - cycles * DAYS_IN_400_YEARS) * SECONDS_IN_DAY * 1000);
  return { year: date.getUTCFullYear() + 400 * cycles, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** 0 for Sunday. */
export const weekday = (date: Day): number => modulo(dayNumber(date) + 4, 7);

export const daysSinceMonday = (date: Day): number => (weekday(date) + 6) % 7;

export const thursdayOfWeek = (date: Day): Day => dayAt(dayNumber(date) - daysSinceMonday(date) + 3);

/** ISO 8601: a week belongs to the year that has its Thursday. */
export const weekInYear = (date: Day): number => Math.ceil(dayInYear(thursdayOfWeek(date)) / 7);

/** Week 1 holds the first of the month, and weeks begin on Monday. */
export const weekInMonth = (date: Day): number => Math.ceil((date.day + daysSinceMonday({ ...date, day: 1 })) / 7);

export const dayOfWeekInMonth = ({ day }: Day): number => Math.ceil(day / 7);
