/* The components Z and z of a date picture (F&O 3.1, section 9.8.4.6). */
import { inDigitFamily } from '../../../core/numbering/number-format-digits.js';
import type { Moment } from '../../../xdm/moment.js';
import { type DigitPattern, type Fail, readDigitPattern } from '../numbers/digit-pattern.js';
import type { Marker } from './date-picture.js';
import { inCaseOf, isNameToken, type MomentWriter, padded } from './format-components.js';
import type { Place } from './places.js';

/** From 12 hours west to 12 hours east. */
const MILITARY_LETTERS = 'YXWVUTSRQPONZABCDEFGHIKLM';

function offsetWriter({ zero, least, length, grouping }: DigitPattern): (zone: number) => string {
  const [separator] = grouping.separators.values();
  const isHoursOnly = length <= 2 && separator === undefined;
  const hourDigits = isHoursOnly ? least : Math.min(least - 2, 2);
  const digits = (value: number, width: number): string => inDigitFamily(`${value}`.padStart(width, '0'), zero);
  return (zone) => {
    const size = Math.abs(zone);
    const hours = (zone < 0 ? '-' : '+') + digits(Math.floor(size / 60), hourDigits);
    if (isHoursOnly && size % 60 === 0) return hours;
    return hours + (isHoursOnly ? ':' : (separator ?? '')) + digits(size % 60, 2);
  };
}

export function timezoneWriter(marker: Marker, place: Place, fail: Fail): MomentWriter {
  const { component, token, letterValue, leastWidth } = marker;
  const offsetOf = offsetWriter(readDigitPattern(token, fail) ?? (readDigitPattern('01:01', fail) as DigitPattern));
  const prefix = component === 'z' ? 'GMT' : '';

  function nameOf(moment: Moment, zone: number): string | undefined {
    if (token === 'Z') return MILITARY_LETTERS[zone / 60 + 12];
    const name = isNameToken(token) ? place.zoneName(moment) : undefined;
    if (name !== undefined) return inCaseOf(token, name);
    return zone === 0 && (letterValue === 'traditional' || isNameToken(token)) ? 'Z' : undefined;
  }

  return (moment) => {
    const { zone } = moment;
    if (zone === undefined) return token === 'Z' ? 'J' : '';
    return padded(nameOf(moment, zone) ?? prefix + offsetOf(zone), leastWidth);
  };
}
