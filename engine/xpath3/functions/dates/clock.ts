import { modulo } from '../../../base/calendar.js';
import { callOnce } from '../../../base/environment.js';
import { sourceDateEpoch } from '../../../base/source-date.js';
import type { Machine } from '../../../core/machine/machine.js';
import { Type } from '../../../xdm/atomic-types.js';
import { Atomic } from '../../../xdm/items.js';
import { implicitZone, Moment, setImplicitZone } from '../../../xdm/moment.js';
import { type BuiltIn, fnAt } from '../definition.js';
import { zoneDuration } from './timezones.js';

function readClock(): [milliseconds: number, zone: number] {
  const fixed = sourceDateEpoch();
  return [fixed === undefined ? Date.now() : fixed * 1000, implicitZone()];
}

/** The time stands still during a run, also one that starts again. */
class Clock {
  readonly now: Moment;

  constructor(machine: Machine) {
    const [milliseconds, zone] = callOnce(machine.job.environment, 'clock', readClock);
    setImplicitZone(zone);
    const second = modulo(Math.floor(milliseconds / 1000), 60);
    this.now = Moment.at(Math.floor(milliseconds / 60_000) + zone, second, modulo(milliseconds, 1000) * 1e6, zone);
  }
}

const current = (signature: string, type: Type): BuiltIn =>
  fnAt(signature, ({ machine }) => new Atomic(type, machine.part(Clock).now.as(type)));

export const CLOCK_FUNCTIONS: readonly BuiltIn[] = [
  current('current-dateTime() as xs:dateTimeStamp', Type.DateTimeStamp),
  current('current-date() as xs:date', Type.Date),
  current('current-time() as xs:time', Type.Time),
  fnAt('implicit-timezone() as xs:dayTimeDuration', ({ machine }) => zoneDuration(machine.part(Clock).now.zone)),
];
