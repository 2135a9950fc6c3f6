/* format-dateTime(), format-date() and format-time() (F&O 3.1, section 9.8). */
import { shown } from '../../../base/characters.js';
import type { Scope } from '../../../tree/scope.js';
import { TYPE_NAMES, Type, typeName } from '../../../xdm/atomic-types.js';
import { raise } from '../../../xdm/errors.js';
import type { Fail } from '../numbers/digit-pattern.js';
import { expandEQName } from '../qualified-names.js';
import { readDatePicture } from './date-picture.js';
import { componentWriter, type MomentWriter } from './format-components.js';
import { timezoneWriter } from './format-timezone.js';
import { placeNamed } from './places.js';

export interface Locale {
  readonly language?: string;
  readonly calendar?: string;
  readonly place?: string;
}

const CALENDARS = 'AD AH AME AM AP AS BE CB CE CL CS EE FE ISO JE KE KY ME MS NS OS RS SE SH SS TE VE VS'.split(' ');
const MISSING_COMPONENTS: Partial<Record<Type, string>> = { [Type.Date]: 'HhPmsf', [Type.Time]: 'YMDdFWwE' };

function calendarNamed(text: string, scope: Scope): string {
  const name = expandEQName(text, scope);
  if (name !== undefined && (name.startsWith('{') || CALENDARS.includes(name))) return name;
  raise('FOFD1340', `"${shown(text)}" is not the name of a calendar`, 'use AD or ISO, or () for the default');
}

/** Dates are written in English, by the Gregorian calendar. The result says so if another was asked for. */
export function compileDatePicture(type: Type, picture: string, locale: Locale, scope: Scope): MomentWriter {
  const name = `format-${TYPE_NAMES[type]}()`;
  const fail: Fail = (reason) => raise('FOFD1340', `"${shown(picture)}" is not a picture for ${name}: ${reason}`);
  const calendar = locale.calendar === undefined ? 'AD' : calendarNamed(locale.calendar, scope);
  const place = placeNamed(locale.place ?? '');
  const writers = readDatePicture(picture, locale.language, fail).map((part): MomentWriter => {
    if (typeof part === 'string') return () => part;
    const { component } = part;
    if (MISSING_COMPONENTS[type]?.includes(component)) {
      const hint = component.toLowerCase() === 'm' ? '[M] is the month and [m] is the minute' : undefined;
      raise(
        'FOFD1350',
        `the picture "${shown(picture)}" asks for [${component}], which an ${typeName(type)} lacks`,
        hint,
      );
    }
    const isZone = component === 'Z' || component === 'z';
    return isZone ? timezoneWriter(part, place, fail) : componentWriter(part, calendar === 'ISO', fail);
  });
  const notice =
    (calendar === 'AD' || calendar === 'ISO' ? '' : '[Calendar: AD]') +
    (/^en(-|$)/i.test(locale.language ?? 'en') ? '' : '[Language: en]');
  return (given) => {
    const moment = given.zone === undefined ? given : place.adjust(given);
    let text = notice;
    for (const write of writers) text += write(moment);
    return text;
  };
}
