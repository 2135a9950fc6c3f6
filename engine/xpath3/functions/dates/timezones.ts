import { TYPE_NAMES, Type } from '../../../xdm/atomic-types.js';
import { describeValue, stringOf } from '../../../xdm/canonical.js';
import { dayTimeDuration } from '../../../xdm/date-arithmetic.js';
import { Duration } from '../../../xdm/duration.js';
import { raise } from '../../../xdm/errors.js';
import { Atomic } from '../../../xdm/items.js';
import { FURTHEST_ZONE, Moment } from '../../../xdm/moment.js';
import { type BuiltIn, FUNCTION_NAMESPACE, fn } from '../definition.js';

export const zoneDuration = (zone: number | undefined): Atomic | undefined =>
  zone === undefined ? undefined : dayTimeDuration(new Duration(0, zone * 60, 0));

function zoneOf(duration: Atomic<Duration>): number {
  const { seconds, nanoseconds } = duration.value;
  if (nanoseconds === 0 && seconds % 60 === 0 && Math.abs(seconds) <= FURTHEST_ZONE * 60) return seconds / 60;
  raise('FODT0003', `${stringOf(duration)} is not a timezone, which is whole minutes from -PT14H to PT14H`);
}

function zoneFunctions(type: Type): BuiltIn[] {
  const name = TYPE_NAMES[type];
  const zoneParameter = `xs:dayTimeDuration? = Q{${FUNCTION_NAMESPACE}}implicit-timezone()`;
  return [
    fn(`timezone-from-${name}(xs:${name}?) as xs:dayTimeDuration?`, (moment?: Atomic<Moment>) =>
      zoneDuration(moment?.value.zone),
    ),
    fn(
      `adjust-${name}-to-timezone(xs:${name}?, ${zoneParameter}) as xs:${name}?`,
      (moment?: Atomic<Moment>, zone?: Atomic<Duration>) =>
        moment && new Atomic(type, moment.value.inZone(zone && zoneOf(zone)).as(type)),
    ),
  ];
}

function dateTime(date?: Atomic<Moment>, time?: Atomic<Moment>): Atomic | undefined {
  if (date === undefined || time === undefined) return undefined;
  const { year, month, day } = date.value;
  const { hour, minute, second, nanosecond, zone = date.value.zone } = time.value;
  if (zone !== (date.value.zone ?? zone)) {
    raise('FORG0008', `${describeValue(date)} and ${describeValue(time)} have different timezones`);
  }
  return new Atomic(Type.DateTime, new Moment(year, month, day, hour, minute, second, nanosecond, zone));
}

export const TIMEZONE_FUNCTIONS: readonly BuiltIn[] = [
  ...[Type.DateTime, Type.Date, Type.Time].flatMap(zoneFunctions),
  fn('dateTime(xs:date?, xs:time?) as xs:dateTime?', dateTime),
];
