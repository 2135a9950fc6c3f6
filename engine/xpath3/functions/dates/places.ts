/* What the host knows of the timezones of places. */
import type { Moment } from '../../../xdm/moment.js';

/** The furthest that a `Date` reaches from 1970. */
const MOST_MILLISECONDS = 8.64e15;

/** A timezone of the IANA database. */
class Region {
  private readonly offsets: Intl.DateTimeFormat;
  private names: readonly Intl.DateTimeFormat[] | undefined = undefined;

  constructor(private readonly timeZone: string) {
    this.offsets = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  }

  /** In minutes east of UTC. */
  zoneAt(moment: Moment): number {
    const [, sign = '+', hours = 0, minutes = 0] = /([+\-−])(\d+):(\d+)/.exec(zonePart(this.offsets, moment)) ?? [];
    const size = Number(hours) * 60 + Number(minutes);
    return sign === '+' ? size : 0 - size;
  }

  /** Such as EST. Each kind of English has letters only for the zones that its speakers know. */
  nameAt(moment: Moment): string | undefined {
    this.names ??= ['en-US', 'en-GB', 'en-AU', 'en-IN'].map(
      (locale) => new Intl.DateTimeFormat(locale, { timeZone: this.timeZone, timeZoneName: 'short' }),
    );
    return this.names.map((format) => zonePart(format, moment)).find((name) => /^[A-Z]+$/.test(name));
  }
}

function zonePart(format: Intl.DateTimeFormat, { utcMinutes }: Moment): string {
  const instant = Math.max(-MOST_MILLISECONDS, Math.min(utcMinutes * 60_000, MOST_MILLISECONDS));
  return format.formatToParts(instant).find(({ type }) => type === 'timeZoneName')?.value ?? '';
}

/** By name in lower case. Only those that exist are kept, so there is an end to them. */
const regions = new Map<string, Region>();

function regionNamed(name: string): Region | undefined {
  const key = name.toLowerCase();
  try {
    if (!regions.has(key)) regions.set(key, new Region(name));
  } catch {
    // A place that is not known is ignored.
  }
  return regions.get(key);
}

/** The timezones whose names are used in the United States and in Britain. */
const WELL_KNOWN = `America/New_York America/Chicago America/Denver America/Los_Angeles America/Anchorage
  Pacific/Honolulu Africa/Abidjan Europe/London Europe/Paris Asia/Kolkata`.split(/\s+/);

/** The fifth argument of format-date(). Its functions take a moment that has a timezone. */
export interface Place {
  adjust(moment: Moment): Moment;
  zoneName(moment: Moment): string | undefined;
}

export function placeNamed(name: string): Place {
  const region = name.includes('/') ? regionNamed(name) : undefined;
  const candidates = region ? [name] : /^(us|gb|uk)$/i.test(name) ? WELL_KNOWN : [];
  return {
    adjust: (moment) => (region ? moment.inZone(region.zoneAt(moment)) : moment),
    zoneName(moment) {
      const match = candidates.find((each) => regionNamed(each)?.zoneAt(moment) === moment.zone);
      return match && regionNamed(match)?.nameAt(moment);
    },
  };
}
