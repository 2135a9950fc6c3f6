import { SECONDS_IN_DAY } from '../../../base/calendar.js';
import { decimal } from '../../../xdm/arithmetic.js';
import { type Duration, secondsOf } from '../../../xdm/duration.js';
import type { Atomic } from '../../../xdm/items.js';
import type { Moment } from '../../../xdm/moment.js';
import { type BuiltIn, fn } from '../definition.js';

/** Towards zero, and never -0. */
const whole = (value: number): number => Math.trunc(value) + 0;

const ofDuration = (unit: string, part: (duration: Duration) => number): BuiltIn =>
  fn(
    `${unit}-from-duration(xs:duration?) as xs:integer?`,
    (item?: Atomic<Duration>) => item && whole(part(item.value)),
  );

const dateParts = (type: string): BuiltIn[] => [
  fn(`year-from-${type}(xs:${type}?) as xs:integer?`, (item?: Atomic<Moment>) => item?.value.year),
  fn(`month-from-${type}(xs:${type}?) as xs:integer?`, (item?: Atomic<Moment>) => item?.value.month),
  fn(`day-from-${type}(xs:${type}?) as xs:integer?`, (item?: Atomic<Moment>) => item?.value.day),
];

const timeParts = (type: string): BuiltIn[] => [
  fn(`hours-from-${type}(xs:${type}?) as xs:integer?`, (item?: Atomic<Moment>) => item?.value.hour),
  fn(`minutes-from-${type}(xs:${type}?) as xs:integer?`, (item?: Atomic<Moment>) => item?.value.minute),
  fn(
    `seconds-from-${type}(xs:${type}?) as xs:decimal?`,
    (item?: Atomic<Moment>) => item && decimal(secondsOf(item.value.second, item.value.nanosecond)),
  ),
];

export const COMPONENT_FUNCTIONS: readonly BuiltIn[] = [
  ofDuration('years', ({ months }) => months / 12),
  ofDuration('months', ({ months }) => months % 12),
  ofDuration('days', ({ seconds }) => seconds / SECONDS_IN_DAY),
  ofDuration('hours', ({ seconds }) => (seconds % SECONDS_IN_DAY) / 3600),
  ofDuration('minutes', ({ seconds }) => (seconds % 3600) / 60),
  fn(
    'seconds-from-duration(xs:duration?) as xs:decimal?',
    (item?: Atomic<Duration>) => item && decimal(secondsOf(whole(item.value.seconds % 60), item.value.nanoseconds)),
  ),
  ...['dateTime', 'date'].flatMap(dateParts),
  ...['dateTime', 'time'].flatMap(timeParts),
];
