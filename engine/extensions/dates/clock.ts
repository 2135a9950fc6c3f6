import { dayAt, modulo, SECONDS_IN_DAY } from '../../base/calendar.js';
import { callOnce } from '../../base/environment.js';
import { sourceDateEpoch } from '../../base/source-date.js';
import type { ExtensionContext } from '../habits.js';
import { clockAt, type Moment, Part } from './moment.js';

function momentAt(epochSeconds: number, zone: number | undefined): Moment {
  const local = epochSeconds + (zone ?? 0) * 60;
  return {
    parts: Part.All,
    ...dayAt(Math.floor(local / SECONDS_IN_DAY)),
    ...clockAt(modulo(local, SECONDS_IN_DAY)),
    zone,
  };
}

function readClock(context: ExtensionContext): Moment {
  const utc = context.environment.habits.exslt.looseZones ? undefined : 0;
  const fixed = sourceDateEpoch();
  if (fixed !== undefined) return momentAt(fixed, utc);
  const date = new Date();
  return momentAt(Math.floor(date.getTime() / 1000), -date.getTimezoneOffset() || utc);
}

/** SOURCE_DATE_EPOCH in UTC if it is set, or else the local time. It stands still during a transformation. */
export function now(context: ExtensionContext): Moment {
  if (!context.state.has(now))
    context.state.set(
      now,
      callOnce(context.environment, 'now', () => readClock(context)),
    );
  return context.state.get(now) as Moment;
}
