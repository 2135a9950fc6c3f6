/* Numbers in English words. Each function takes the digits of a whole number that is not negative. */

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const PLACES: readonly (readonly [zeros: number, name: string])[] = [
  [9, 'billion'],
  [6, 'million'],
  [3, 'thousand'],
  [2, 'hundred'],
];
const IRREGULAR_ORDINALS: Readonly<Record<string, string>> = {
  one: 'first',
  two: 'second',
  three: 'third',
  five: 'fifth',
  eight: 'eighth',
  nine: 'ninth',
  twelve: 'twelfth',
};

export function cardinalWords(digits: string): string {
  const place = PLACES.find(([zeros]) => digits.length > zeros);
  if (place === undefined) {
    const value = Number(digits);
    return SMALL[value] ?? TENS[Math.floor(value / 10) - 2] + (value % 10 === 0 ? '' : ` ${SMALL[value % 10]}`);
  }
  const [zeros, name] = place;
  const rest = Number(digits.slice(-zeros));
  const start = `${cardinalWords(digits.slice(0, -zeros))} ${name}`;
  return rest === 0 ? start : `${start} ${rest < 100 ? 'and ' : ''}${cardinalWords(`${rest}`)}`;
}

export function ordinalWords(digits: string): string {
  return cardinalWords(digits)
    .replace(/ty (?=(one|two|three|four|five|six|seven|eight|nine)$)/, 'ty-')
    .replace(/[a-z]+$/, (word) => IRREGULAR_ORDINALS[word] ?? `${word.replace(/y$/, 'ie')}th`);
}

export const ordinalSuffix = (digits: string): string =>
  (digits.at(-2) === '1' ? undefined : ['th', 'st', 'nd', 'rd'][Number(digits.at(-1))]) ?? 'th';

export const titleCase = (words: string): string =>
  words.replace(/\b(?!and\b)[a-z]/g, (letter) => letter.toUpperCase());
