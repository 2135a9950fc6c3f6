import * as calendar from '../../base/calendar.js';
import type { FunctionDefinition, NodeSet, Value, ValueType } from '../../core/machine/function-definition.js';
import type { ExtensionContext, ExtensionHabits } from '../habits.js';
import type { ExtensionModule } from '../module.js';
import { addToMoment, difference, elapsed } from './arithmetic.js';
import { now } from './clock.js';
import { addDurations, type Duration, durationOf, formatDuration, parseDuration } from './duration.js';
import { formatDate } from './format-date.js';
import { EPOCH, formatMoment, type Moment, Part, parseMoment, writtenYear } from './moment.js';
import { parseDate } from './parse-date.js';
import { roundSeconds } from './seconds.js';

/** The moment that a text stands for, if it has all these parts. */
function momentWith(parts: Part, text: string, habits: ExtensionHabits): Moment | undefined {
  const moment = parseMoment(text, habits);
  return moment !== undefined && (moment.parts & parts) === parts ? moment : undefined;
}

/** A function of one moment, the present by default. It gives '' or NaN unless the moment has the parts it needs. */
const reader = (
  needs: Part,
  returns: ValueType,
  read: (moment: Moment, habits: ExtensionHabits) => Value,
): FunctionDefinition => ({
  parameters: ['string'],
  required: 0,
  returns,
  call(context: ExtensionContext, text?: string): Value {
    const { habits } = context.environment;
    const moment = text === undefined ? now(context) : momentWith(needs, text, habits);
    if (moment !== undefined) return read(moment, habits);
    return returns === 'string' ? '' : Number.NaN;
  },
});

const ofTwoStrings = (
  compute: (first: string, second: string, habits: ExtensionHabits) => string | undefined,
): FunctionDefinition => ({
  parameters: ['string', 'string'],
  returns: 'string',
  pure: true,
  call: (context: ExtensionContext, first: string, second: string): string =>
    compute(first, second, context.environment.habits) ?? '',
});

function add(startText: string, durationText: string, habits: ExtensionHabits): string | undefined {
  const start = momentWith(Part.Year, startText, habits);
  const duration = parseDuration(durationText, habits);
  const end = start && duration && addToMoment(start, duration, habits);
  return end && formatMoment(end, habits);
}

function sumOf(texts: string[], habits: ExtensionHabits): string {
  let total: Duration | undefined;
  for (const text of texts) {
    const next = parseDuration(text, habits);
    total = next && total ? addDurations(total, next, habits) : next;
    if (total === undefined) return '';
  }
  return formatDuration(total, habits);
}

/** Since 1970 for a moment. A duration with months has no length in seconds. */
function seconds(context: ExtensionContext, text?: string): number {
  const { habits } = context.environment;
  const moment = text === undefined ? now(context) : momentWith(Part.Year, text, habits);
  const span = moment === undefined ? parseDuration(text as string, habits) : elapsed(EPOCH, moment, habits);
  return span?.months === 0 ? roundSeconds(span.days * calendar.SECONDS_IN_DAY + span.seconds, habits) : Number.NaN;
}

function duration(context: ExtensionContext, value?: Value): string {
  const { habits } = context.environment;
  if (habits.exslt.inexactSeconds) {
    const count = value === undefined ? seconds(context) : context.number(context.string(value));
    return formatDuration(durationOf(0, 0, count, habits), habits);
  }
  // By way of its decimal digits, so that a large count keeps its exact fraction.
  const digits = context.string(value === undefined ? seconds(context) : context.number(value));
  return formatDuration(parseDuration(digits.replace(/^(-?)(.*)/, '$1PT$2S'), habits), habits);
}

const monthName = ({ month }: Moment): string => calendar.MONTH_NAMES[month - 1];
const dayName = (moment: Moment): string => calendar.DAY_NAMES[calendar.weekday(moment)];

/** EXSLT dates and times. */
export const dates = (): ExtensionModule => ({
  'date-time': {
    parameters: [],
    returns: 'string',
    call: (context: ExtensionContext): string => formatMoment(now(context), context.environment.habits),
  },
  date: reader(Part.Date, 'string', (moment, habits) => formatMoment({ ...moment, parts: Part.Date }, habits)),
  time: reader(Part.Time, 'string', (moment, habits) => formatMoment({ ...moment, parts: Part.Time }, habits)),
  year: reader(Part.Year, 'number', writtenYear),
  'leap-year': reader(Part.Year, 'any', ({ year }) => calendar.isLeapYear(year)),
  'month-in-year': reader(Part.Month, 'number', ({ month }) => month),
  'month-name': reader(Part.Month, 'string', monthName),
  'month-abbreviation': reader(Part.Month, 'string', (moment) => monthName(moment).slice(0, 3)),
  'week-in-year': reader(Part.Date, 'number', calendar.weekInYear),
  'week-in-month': reader(Part.Date, 'number', calendar.weekInMonth),
  'day-in-year': reader(Part.Date, 'number', calendar.dayInYear),
  'day-in-month': reader(Part.Day, 'number', ({ day }) => day),
  'day-of-week-in-month': reader(Part.Date, 'number', calendar.dayOfWeekInMonth),
  'day-in-week': reader(Part.Date, 'number', (moment) => calendar.weekday(moment) + 1),
  'day-name': reader(Part.Date, 'string', dayName),
  'day-abbreviation': reader(Part.Date, 'string', (moment) => dayName(moment).slice(0, 3)),
  'hour-in-day': reader(Part.Time, 'number', ({ hour }) => hour),
  'minute-in-hour': reader(Part.Time, 'number', ({ minute }) => minute),
  'second-in-minute': reader(Part.Time, 'number', ({ second }, habits) => roundSeconds(second, habits)),
  seconds: { parameters: ['string'], required: 0, returns: 'number', call: seconds },
  duration: { parameters: ['any'], required: 0, returns: 'string', call: duration },
  add: ofTwoStrings(add),
  'add-duration': ofTwoStrings((first, second, habits) => sumOf([first, second], habits)),
  sum: {
    parameters: ['nodes'],
    returns: 'string',
    pure: true,
    call: ({ tree, environment }: ExtensionContext, nodes: NodeSet): string =>
      sumOf(
        nodes.map((node) => tree.stringValue(node)),
        environment.habits,
      ),
  },
  difference: ofTwoStrings((first, second, habits) => {
    const start = momentWith(Part.Year, first, habits);
    const end = momentWith(Part.Year, second, habits);
    return start && end && formatDuration(difference(start, end, habits), habits);
  }),
  'format-date': ofTwoStrings((text, pattern, habits) => {
    const moment = parseMoment(text, habits);
    return moment && formatDate(moment, pattern);
  }),
  'parse-date': ofTwoStrings((text, pattern, habits) => {
    const moment = parseDate(text, pattern);
    return moment && formatMoment(moment, habits);
  }),
});
