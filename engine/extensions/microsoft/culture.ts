import { dayNumber, SECONDS_IN_DAY } from '../../base/calendar.js';
import { shown } from '../../base/characters.js';
import { fail } from '../../base/errors.js';
import { type Moment, secondsInDay } from '../dates/moment.js';

const MOST_CULTURES = 64;
const cultures = new Map<string, Culture>();

const timeOf = (moment: Moment): number => 1000 * (dayNumber(moment) * SECONDS_IN_DAY + secondsInDay(moment));

/** Windows writes a plain space where newer locale data has a narrow one. */
const plain = (text: string): string => text.replaceAll('\u202f', ' ');

/** A language's names, usual forms and order. Where Windows would take the machine's language, this takes en-US. */
export class Culture {
  private readonly formats = new Map<string, Intl.DateTimeFormat>();
  private readonly collators = new Map<string, Intl.Collator>();

  private constructor(private readonly locales: string[]) {}

  static of(language: string): Culture {
    let culture = cultures.get(language);
    if (culture !== undefined) return culture;
    try {
      culture = new Culture(Intl.getCanonicalLocales([language.replaceAll('_', '-') || 'en-US', 'en-US']));
    } catch {
      return fail('EXTENSION_FAILED', `"${shown(language)}" is not the name of a language`, 'give a tag such as en-GB');
    }
    if (cultures.size === MOST_CULTURES) cultures.clear();
    cultures.set(language, culture);
    return culture;
  }

  shortDate(moment: Moment): string {
    // The short style says whether days and months are padded, but may have only two digits of the year.
    const parts = this.format({ dateStyle: 'short' }).formatToParts(timeOf(moment));
    return plain(parts.map(({ type, value }) => (type === 'year' ? moment.year : value)).join(''));
  }

  longTime(moment: Moment): string {
    return this.text(moment, { timeStyle: 'medium' });
  }

  text(moment: Moment, options: Intl.DateTimeFormatOptions): string {
    return plain(this.format(options).format(timeOf(moment)));
  }

  /** One part of what the options give. The others matter, since some languages decline a month beside a day. */
  name(moment: Moment, part: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions): string {
    const parts = this.format(options).formatToParts(timeOf(moment));
    return plain(parts.find(({ type }) => type === part)?.value ?? '');
  }

  /** `option` is `i` to ignore case, `u` for upper case first, or '' for lower case first. */
  collator(option: string): Intl.Collator {
    const collator =
      this.collators.get(option) ??
      new Intl.Collator(this.locales, {
        sensitivity: option === 'i' ? 'accent' : 'variant',
        caseFirst: option === 'u' ? 'upper' : 'lower',
      });
    this.collators.set(option, collator);
    return collator;
  }

  private format(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    const key = JSON.stringify(options);
    const format =
      this.formats.get(key) ??
      new Intl.DateTimeFormat(this.locales, {
        ...options,
        timeZone: 'UTC',
        calendar: 'gregory',
        numberingSystem: 'latn',
      });
    this.formats.set(key, format);
    return format;
  }
}
