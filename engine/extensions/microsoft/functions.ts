import { dayAt, dayNumber, modulo, SECONDS_IN_DAY } from '../../base/calendar.js';
import { isQName, shown } from '../../base/characters.js';
import { fail } from '../../base/errors.js';
import type { FunctionDefinition, Value } from '../../core/machine/function-definition.js';
import { Kind } from '../../tree/kind.js';
import { clockAt, type Moment, Part, padded, parseMoment, secondsInDay } from '../dates/moment.js';
import type { ExtensionContext } from '../habits.js';
import type { ExtensionModule } from '../module.js';
import { Culture } from './culture.js';
import { formatPicture, millisecondsOf } from './pictures.js';

/** The moment in UTC. Undefined unless its year lies between 1 and 9999. */
function inUtc({ environment }: ExtensionContext, text: string): Moment | undefined {
  const moment = parseMoment(text, environment.habits);
  if (moment === undefined) return undefined;
  const seconds = Math.floor(secondsInDay(moment)) - 60 * (moment.zone ?? 0);
  const day = dayAt(dayNumber(moment) + Math.floor(seconds / SECONDS_IN_DAY));
  const shifted = { ...moment, ...day, ...clockAt(modulo(seconds, SECONDS_IN_DAY)), second: moment.second, zone: 0 };
  return shifted.year >= 1 && shifted.year <= 9999 ? shifted : undefined;
}

/** A text of fixed width, which sorts as the moments do. Dashes stand for the parts of a date that are absent. */
function utc(context: ExtensionContext, text: string): string {
  const moment = inUtc(context, text);
  if (moment === undefined) return '';
  const field = (part: Part, value: number, width: number, filler: string): string =>
    moment.parts & part ? padded(value, width) : filler.repeat(width);
  const date = [
    field(Part.Year, moment.year, 4, '-'),
    field(Part.Month, moment.month, 2, '-'),
    field(Part.Day, moment.day, 2, '-'),
  ];
  const time = [moment.hour, moment.minute, Math.floor(moment.second)].map((value) => field(Part.Time, value, 2, '0'));
  return `${date.join('-')}T${time.join(':')}.${padded(millisecondsOf(moment), 3)}`;
}

const formatter = (usual: 'shortDate' | 'longTime'): FunctionDefinition => ({
  parameters: ['string', 'string', 'string'],
  required: 1,
  returns: 'string',
  pure: true,
  call(context: ExtensionContext, text: string, picture = '', language = ''): string {
    const culture = Culture.of(language);
    const moment = inUtc(context, text);
    if (moment === undefined) return '';
    return picture === '' ? culture[usual](moment) : formatPicture(moment, picture, culture);
  },
});

function stringCompare(_: ExtensionContext, first: string, second: string, language = '', options = ''): number {
  if (!/^(i*|u*)$/.test(options)) {
    fail(
      'EXTENSION_FAILED',
      `ms:string-compare has no option "${shown(options)}"`,
      'give i to ignore case, or u for upper case first',
    );
  }
  return Math.sign(Culture.of(language).collator(options.charAt(0)).compare(first, second));
}

/** As number(), but text is read as XML Schema's double. */
function number(context: ExtensionContext, value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = context.string(value).trim();
  if (/^-?INF$/.test(text)) return Number(text.replace('INF', 'Infinity'));
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

const localName = (_: ExtensionContext, name: string): string =>
  isQName(name) ? name.slice(name.indexOf(':') + 1) : '';

/** The prefix is looked up at the context node. */
function namespaceUri({ tree, node }: ExtensionContext, name: string): string {
  const element = tree.kind(node) === Kind.Element ? node : tree.parent[node];
  if (!isQName(name) || tree.kind(element) !== Kind.Element) return '';
  return tree.scope(element).lookup(name.slice(0, Math.max(name.indexOf(':'), 0))) ?? '';
}

/** The functions of MSXML and .NET that need no schema. The engine itself has node-set(). */
export const microsoft = (): ExtensionModule => ({
  'format-date': formatter('shortDate'),
  'format-time': formatter('longTime'),
  'local-name': { parameters: ['string'], returns: 'string', pure: true, call: localName },
  'namespace-uri': { parameters: ['string'], returns: 'string', call: namespaceUri },
  number: { parameters: ['any'], returns: 'number', pure: true, call: number },
  'string-compare': {
    parameters: ['string', 'string', 'string', 'string'],
    required: 2,
    returns: 'number',
    pure: true,
    call: stringCompare,
  },
  utc: { parameters: ['string'], returns: 'string', pure: true, call: utc },
});
