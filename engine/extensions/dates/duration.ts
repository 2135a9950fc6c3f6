import { modulo, SECONDS_IN_DAY } from '../../base/calendar.js';
import type { ExtensionHabits } from '../habits.js';
import { formatSeconds, parseSeconds, roundSeconds } from './seconds.js';

/** An xs:duration. `seconds` is at least 0 and less than a day: minus one second is -1 day and 86,399 seconds. */
export interface Duration {
  months: number;
  days: number;
  seconds: number;
}

/** Carries whole days out of the seconds. Undefined when a count is too large to be exact. */
export function durationOf(
  months: number,
  days: number,
  seconds: number,
  habits: ExtensionHabits,
): Duration | undefined {
  const rounded = roundSeconds(seconds, habits);
  const carried = days + Math.floor(rounded / SECONDS_IN_DAY);
  if (!Number.isSafeInteger(months) || !Number.isSafeInteger(carried)) return undefined;
  return { months, days: carried, seconds: modulo(rounded, SECONDS_IN_DAY) };
}

const DURATION =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(?=\.?\d)(\d*)(\.\d*)?S)?)?$/;

export function parseDuration(text: string, habits: ExtensionHabits): Duration | undefined {
  const found = DURATION.exec(habits.exslt.oldDateSyntax ? text : text.trim());
  if (found === null) return undefined;
  const sign = found[1] ? -1 : 1;
  const [years, months, days, hours, minutes, seconds] = found.slice(2, 8).map((digits) => Number(digits ?? 0));
  const whole = hours * 3600 + minutes * 60 + seconds;
  if (!Number.isSafeInteger(whole)) return undefined;
  const allDays = days + Math.floor(whole / SECONDS_IN_DAY);
  const rest = (whole % SECONDS_IN_DAY) + parseSeconds(found[8] ?? '0');
  return durationOf(sign * (years * 12 + months), sign * allDays, sign * rest, habits);
}

/** Undefined when the months and the rest have opposite signs, since a month has no fixed length. */
export function addDurations(first: Duration, second: Duration, habits: ExtensionHabits): Duration | undefined {
  const sum = durationOf(
    first.months + second.months,
    first.days + second.days,
    first.seconds + second.seconds,
    habits,
  );
  if (sum === undefined) return undefined;
  const direction = sum.days < 0 ? -1 : sum.days + sum.seconds;
  return sum.months * direction < 0 ? undefined : sum;
}

export function formatDuration(duration: Duration | undefined, habits: ExtensionHabits): string {
  if (duration === undefined) return '';
  const isNegative = duration.months < 0 || duration.days < 0;
  const borrows = duration.days < 0 && duration.seconds > 0;
  const months = Math.abs(duration.months);
  const days = Math.abs(duration.days) - (borrows ? 1 : 0);
  const seconds = roundSeconds(borrows ? SECONDS_IN_DAY - duration.seconds : duration.seconds, habits);
  const field = (count: number, unit: string): string => (count > 0 ? formatSeconds(count, habits) + unit : '');
  const date = field(Math.floor(months / 12), 'Y') + field(months % 12, 'M') + field(days, 'D');
  const time =
    field(Math.floor(seconds / 3600), 'H') + field(Math.floor(seconds / 60) % 60, 'M') + field(seconds % 60, 'S');
  if (date === '' && time === '') return 'P0D';
  return `${isNegative ? '-' : ''}P${date}${time && `T${time}`}`;
}
