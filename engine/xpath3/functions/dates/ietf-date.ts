/* parse-ietf-date() (F&O 3.1, section 9.9.1). */
import { DAY_NAMES, MONTH_NAMES } from '../../../base/calendar.js';
import { shown } from '../../../base/characters.js';
import { Type } from '../../../xdm/atomic-types.js';
import { raise } from '../../../xdm/errors.js';
import { Atomic } from '../../../xdm/items.js';
import { readMoment } from '../../../xdm/lexical/calendar.js';
import { collapseSpace } from '../../../xdm/lexical/space.js';

/** Hours west of UTC. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ UTC: 0, UT: 0, GMT: 0 },
  ...{ EST: 5, EDT: 4, CST: 6, CDT: 5, MST: 7, MDT: 6, PST: 8, PDT: 7 },
};
const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3).toUpperCase());

/* The grammar, for a text in which space is collapsed. */
const WEEKDAY = `(?:(?:${DAY_NAMES.flatMap((name) => [name, name.slice(0, 3)]).join('|')}),? )?`;
const DASH = '(?: ?- ?| )';
const DAY = '(?<day>\\d\\d?)';
const MONTH = `(?<month>${MONTHS.join('|')})`;
const YEAR = '(?<year>\\d\\d|\\d{4})';
const ZONE_NAME = Object.keys(ZONES).join('|');
const OFFSET = `(?<sign>[+-])(?<hours>\\d\\d??):?(?<minutes>\\d\\d)?(?: ?\\( ?(?:${ZONE_NAME}) ?\\))?`;
const CLOCK = '(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?';
const TIME = `${CLOCK}(?: ?(?:(?<zone>${ZONE_NAME})|${OFFSET}))?`;
const FORMS = [`${DAY}${DASH}${MONTH}${DASH}${YEAR} ${TIME}`, `${MONTH}${DASH}${DAY} ${TIME} ${YEAR}`].map(
  (form) => new RegExp(`^${WEEKDAY}${form}$`, 'i'),
);

const padded = (digits: string | number): string => `${digits}`.padStart(2, '0');

function asSchemaText(parts: Record<string, string>): string {
  const { year, month, day, hour, minute, second = '00', zone = 'UTC' } = parts;
  const { sign = '-', hours = ZONES[zone.toUpperCase()], minutes = '00' } = parts;
  const date = `${year.padStart(4, '19')}-${padded(MONTHS.indexOf(month.toUpperCase()) + 1)}-${padded(day)}`;
  return `${date}T${padded(hour)}:${minute}:${second}${sign}${padded(hours)}:${minutes}`;
}

export function parseIetfDate(text: string): Atomic {
  const collapsed = collapseSpace(text);
  const parts = (FORMS[0].exec(collapsed) ?? FORMS[1].exec(collapsed))?.groups;
  const moment = parts && readMoment(asSchemaText(parts), Type.DateTime);
  if (typeof moment === 'object') return new Atomic(Type.DateTime, moment);
  const hint = parts ? undefined : 'such a date is written like Wed, 06 Jun 1994 07:29:35 GMT';
  raise('FORG0010', `"${shown(text)}" is not a valid date in the form of mail and HTTP`, hint);
}
