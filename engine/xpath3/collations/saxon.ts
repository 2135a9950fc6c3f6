import { type Collation, compareCodepoints } from '../../xdm/collation.js';
import { Collator } from './collator.js';
import { STRENGTHS } from './uca.js';

/* Saxon-HE sorts by Java's rules. They differ from Intl's in spaces, hyphens and the order of punctuation. */

const JAVA_PUNCTUATION = '_,;:!?/.`^~\'"()[]{}@$*\\&#%+<=>|';
const INTL_PUNCTUATION = '_,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$';
/** Java weighs white space as the first accent and a hyphen as the last. These marks have such weights in Intl. */
const FIRST_MARK = '\u0332';
const LAST_MARK = '\u20e1';
const DIFFERENT = /[\s!-/:-@[-`{-~\xad\u2010-\u2015\u2212]/g;

const standIn = (character: string): string =>
  INTL_PUNCTUATION[JAVA_PUNCTUATION.indexOf(character)] ?? (character.trim() === '' ? FIRST_MARK : LAST_MARK);

const inJavaOrder = (text: string): string => text.replace(DIFFERENT, standIn);

const RUN = /[0-9]+|[^0-9]+/g;
const isNumber = (run: string): boolean => run[0] >= '0' && run[0] <= '9';
const withoutZeros = (run: string): string => run.replace(/^0+/, '');

/** Runs of digits compare as numbers, and all else by code point. */
function compareAlphanumeric(left: string, right: string): number {
  const [ones, others] = [left.match(RUN) ?? [], right.match(RUN) ?? []];
  for (let index = 0; index < ones.length && index < others.length; index++) {
    const areNumbers = isNumber(ones[index]) && isNumber(others[index]);
    const [one, other] = [ones[index], others[index]].map((run) => (areNumbers ? withoutZeros(run) : run));
    const order = areNumbers
      ? one.length - other.length
      : Number(isNumber(others[index])) - Number(isNumber(ones[index]));
    if (order !== 0 || one !== other) return order || compareCodepoints(one, other);
  }
  return ones.length - others.length;
}

function strengthOf(parameters: ReadonlyMap<string, string>): number {
  const strength = parameters.get('strength');
  if (strength !== undefined) return STRENGTHS.indexOf(strength) + 1;
  if (parameters.get('ignore-modifiers') === 'yes') return 1;
  return parameters.get('ignore-case') === 'yes' ? 2 : 3;
}

/** A collation of `http://saxon.sf.net/collation`. One that names a Java class or rules cannot be had. */
export function saxonCollation(uri: string, parameters: ReadonlyMap<string, string>): Collation | undefined {
  const strength = strengthOf(parameters);
  if (strength === 0 || parameters.has('class') || parameters.has('rules')) return undefined;
  const alphanumeric = parameters.get('alphanumeric');
  if (alphanumeric === 'codepoint') return { uri, compare: compareAlphanumeric };
  const caseFirst = /^(upper|lower)-first$/.exec(parameters.get('case-order') ?? '')?.[1];
  return new Collator(uri, {
    language: parameters.get('lang')?.replaceAll('_', '-') ?? 'en',
    strength,
    caseLevel: caseFirst !== undefined,
    caseFirst: caseFirst as 'upper' | 'lower' | undefined,
    numeric: alphanumeric === 'yes',
    prepare: inJavaOrder,
  });
}
