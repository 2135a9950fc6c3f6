import { dayAt, dayNumber, daysInMonth, modulo, SECONDS_IN_DAY } from '../../base/calendar.js';
import type { ExtensionHabits } from '../habits.js';
import { type Duration, durationOf } from './duration.js';
import { clockAt, LAST_YEAR, type Moment, Part, secondsInDay } from './moment.js';
import { roundSeconds } from './seconds.js';

/** XML Schema Part 2, appendix E. The result gains the parts that it needs. The moment must have a year. */
export function addToMoment(start: Moment, duration: Duration, habits: ExtensionHabits): Moment | undefined {
  const months = start.month - 1 + duration.months;
  const year = start.year + Math.floor(months / 12);
  const month = modulo(months, 12) + 1;
  const seconds = roundSeconds(start.second + duration.seconds, habits);
  const wholeMinutes = start.hour * 3600 + start.minute * 60 + Math.floor(seconds / 60) * 60;
  const pinned = dayNumber({ year, month, day: Math.min(start.day, daysInMonth(year, month)) });
  const end: Moment = {
    ...start,
    ...dayAt(pinned + duration.days + Math.floor(wholeMinutes / SECONDS_IN_DAY)),
    ...clockAt(wholeMinutes % SECONDS_IN_DAY),
    second: seconds % 60,
  };
  if (!(Math.abs(year) < LAST_YEAR && Math.abs(end.year) < LAST_YEAR)) return undefined;
  if (secondsInDay(end) > 0) end.parts = Part.All;
  else if (end.day > 1) end.parts |= Part.Date;
  else if (end.month > 1) end.parts |= Part.YearMonth;
  return end;
}

/** The exact time between two moments. One that has no zone is taken to be in UTC. */
export function elapsed(start: Moment, end: Moment, habits: ExtensionHabits): Duration | undefined {
  const seconds = secondsInDay(end) - secondsInDay(start) - ((end.zone ?? 0) - (start.zone ?? 0)) * 60;
  return durationOf(0, dayNumber(end) - dayNumber(start), seconds, habits);
}

/** The time between two moments that have years, once the more precise is cut down to the parts of the other. */
export function difference(start: Moment, end: Moment, habits: ExtensionHabits): Duration | undefined {
  const shared = start.parts & end.parts;
  if (shared === Part.All) return elapsed(start, end, habits);
  if (shared === Part.Date) return elapsed({ ...start, ...clockAt(0) }, { ...end, ...clockAt(0) }, habits);
  return durationOf((end.year - start.year) * 12 + (shared & Part.Month ? end.month - start.month : 0), 0, 0, habits);
}
