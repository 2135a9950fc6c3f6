import { TYPE_NAMES, Type } from '../../../xdm/atomic-types.js';
import { Atomic } from '../../../xdm/items.js';
import type { Moment } from '../../../xdm/moment.js';
import type { CallSite } from '../call-site.js';
import { type BuiltIn, fn, fnAt } from '../definition.js';
import { CLOCK_FUNCTIONS } from './clock.js';
import { COMPONENT_FUNCTIONS } from './components.js';
import { compileDatePicture } from './format-date.js';
import { parseIetfDate } from './ietf-date.js';
import { TIMEZONE_FUNCTIONS } from './timezones.js';

function formatFunctions(type: Type): BuiltIn[] {
  const start = `format-${TYPE_NAMES[type]}(xs:${TYPE_NAMES[type]}?, xs:string`;
  function format(site: CallSite, moment: Atomic<Moment> | undefined, picture: string, ...locale: string[]) {
    if (moment === undefined) return undefined;
    const [language, calendar, place] = locale;
    const key = locale.length === 0 ? picture : JSON.stringify([picture, locale]);
    const write = site.cached(key, () => compileDatePicture(type, picture, { language, calendar, place }, site.scope));
    return write(moment.value);
  }
  return [
    fnAt(`${start}) as xs:string?`, format),
    fnAt(`${start}, xs:string?, xs:string?, xs:string?) as xs:string?`, format),
  ];
}

export const DATE_FUNCTIONS: readonly BuiltIn[] = [
  ...CLOCK_FUNCTIONS,
  ...COMPONENT_FUNCTIONS,
  ...TIMEZONE_FUNCTIONS,
  ...[Type.DateTime, Type.Date, Type.Time].flatMap(formatFunctions),
  fn('parse-ietf-date(xs:string?) as xs:dateTime?', (text?: string) =>
    text === undefined ? undefined : parseIetfDate(text),
  ),
  fn('default-language() as xs:language', () => new Atomic(Type.Language, 'en')),
];
