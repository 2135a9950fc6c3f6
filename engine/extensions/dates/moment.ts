import { type Day, dayAt, dayNumber, daysInMonth, SECONDS_IN_DAY } from '../../base/calendar.js';
import type { ExtensionHabits } from '../habits.js';
import { formatSeconds, parseSeconds } from './seconds.js';

/** The parts that a value has. Each of XML Schema's eight date and time types is a combination of them. */
export enum Part {
  Time = 1,
  Day = 2,
  Month = 4,
  Year = 8,
  YearMonth = Year | Month,
  Date = Year | Month | Day,
  All = Year | Month | Day | Time,
}

/** A date, a time, or part of a date. A part that is absent has its lowest value. */
export interface Moment extends Day {
  parts: Part;
  hour: number;
  minute: number;
  second: number;
  /** Minutes east of UTC. */
  zone: number | undefined;
}

export const EPOCH: Readonly<Moment> = {
  parts: Part.All,
  year: 1970,
  month: 1,
  day: 1,
  hour: 0,
  minute: 0,
  second: 0,
  zone: undefined,
};

/** Beyond this, a count of days would not be exact. */
export const LAST_YEAR = 1e13;

const ZONE = '(?<zone>Z|[+-](?:[01]\\d|2[0-3]):[0-5]\\d)?';
const TIME = '(?<hour>\\d\\d):(?<minute>[0-5]\\d):(?<second>[0-5]\\d(?:\\.\\d+)?)';
let forms: RegExp[] | undefined;

function fieldsOf(text: string): Record<string, string | undefined> | undefined {
  forms ??= [
    `(?<year>-?(?:[1-9]\\d{4,12}|(?!0000)\\d{4}))(?:-(?<month>\\d\\d)(?:-(?<day>\\d\\d)(?:T${TIME})?)?)?`,
    TIME,
    '--(?<month>\\d\\d)(?:(?<dashes>--)|-(?<day>\\d\\d))?',
    '---(?<day>\\d\\d)',
  ].map((form) => new RegExp(`^${form}${ZONE}$`));
  for (const form of forms) {
    const found = form.exec(text);
    if (found !== null) return found.groups;
  }
  return undefined;
}

function zoneOf(text: string | undefined, habits: ExtensionHabits): number | undefined {
  if (text === undefined) return undefined;
  if (text === 'Z') return 0;
  const minutes = Number(text.slice(1, 3)) * 60 + Number(text.slice(4));
  if (minutes === 0) return habits.exslt.looseZones ? undefined : 0;
  return text[0] === '-' ? -minutes : minutes;
}

/** Reads any of XML Schema's date and time types. */
export function parseMoment(text: string, habits: ExtensionHabits): Moment | undefined {
  const { oldDateSyntax } = habits.exslt;
  const fields = fieldsOf(oldDateSyntax ? text : text.trim());
  if (fields === undefined) return undefined;
  const { year, month, day, hour, minute, second } = fields;
  const moment: Moment = {
    parts: (year ? Part.Year : 0) | (month ? Part.Month : 0) | (day ? Part.Day : 0) | (hour ? Part.Time : 0),
    // With no year, a leap year lets --02-29 pass.
    year: year === undefined ? 1972 : Number(year) + (year[0] === '-' ? 1 : 0),
    month: Number(month ?? 1),
    day: Number(day ?? 1),
    hour: Number(hour ?? 0),
    minute: Number(minute ?? 0),
    second: parseSeconds(second ?? '0'),
    zone: zoneOf(fields.zone, habits),
  };
  if (moment.month < 1 || moment.month > 12 || moment.day < 1 || moment.second >= 60) return undefined;
  if (moment.day > (oldDateSyntax && !year ? 31 : daysInMonth(moment.year, moment.month))) return undefined;
  if (oldDateSyntax && moment.parts === Part.Month && !fields.dashes) return undefined;
  if (moment.hour < 24) return moment;
  if (oldDateSyntax || secondsInDay(moment) !== SECONDS_IN_DAY) return undefined;
  return { ...moment, ...dayAt(dayNumber(moment) + 1), hour: 0 };
}

export const secondsInDay = ({ hour, minute, second }: Moment): number => hour * 3600 + minute * 60 + second;

/** The time of day that is this many whole seconds after midnight. */
export const clockAt = (seconds: number): Pick<Moment, 'hour' | 'minute' | 'second'> => ({
  hour: Math.floor(seconds / 3600),
  minute: Math.floor(seconds / 60) % 60,
  second: seconds % 60,
});

/** The year as XML Schema counts it, with no year 0. */
export const writtenYear = ({ year }: Day): number => (year > 0 ? year : year - 1);

export const padded = (value: number, width = 2): string => `${value}`.padStart(width, '0');

export function formatOffset(minutes: number, separator = ':'): string {
  const size = Math.abs(minutes);
  return `${minutes < 0 ? '-' : '+'}${padded(Math.floor(size / 60))}${separator}${padded(size % 60)}`;
}

function formatDay(moment: Moment): string {
  const { parts } = moment;
  const year = writtenYear(moment);
  const lead =
    parts & Part.Year ? `${year < 0 ? '-' : ''}${padded(Math.abs(year), 4)}` : parts & Part.Month ? '-' : '--';
  const month = parts & Part.Month ? `-${padded(moment.month)}` : '';
  const day = parts & Part.Day ? `-${padded(moment.day)}` : parts === Part.Month ? '--' : '';
  return lead + month + day;
}

/** Writes the type that has the moment's parts. */
export function formatMoment(moment: Moment, habits: ExtensionHabits): string {
  const { parts, zone } = moment;
  const pieces = parts === Part.Time ? [] : [formatDay(moment)];
  if (parts & Part.Time) {
    const second = (moment.second < 10 ? '0' : '') + formatSeconds(moment.second, habits);
    pieces.push(`${padded(moment.hour)}:${padded(moment.minute)}:${second}`);
  }
  if (zone) return pieces.join('T') + formatOffset(zone);
  return pieces.join('T') + (zone === 0 || (parts === Part.All && habits.exslt.looseZones) ? 'Z' : '');
}
