import { DEFAULT_DECIMAL_FORMAT } from '../../core/machine/decimal-format.js';
import type { DecimalFormat3 } from '../../xpath3/functions/call-site.js';
import type { StyleElement } from '../read/element.js';
import { BOOLEANS } from '../read/vocabulary.js';
import { declaredName } from './declare.js';
import { Mode } from './model.js';
import type { Package } from './package.js';

/** Declarations by their expanded names, in the order given. */
export function byName(elements: readonly StyleElement[]): Map<string, StyleElement[]> {
  const groups = new Map<string, StyleElement[]>();
  for (const element of elements) {
    const name = declaredName(element);
    groups.set(name, [...(groups.get(name) ?? []), element]);
  }
  return groups;
}

/** The declaration of highest import precedence that has an attribute. Any of the same precedence must agree with it. */
export function settled(
  elements: readonly StyleElement[],
  attribute: string,
  code: string,
  meaning = (element: StyleElement): unknown => element.get(attribute),
): StyleElement | undefined {
  const givers = elements.filter((element) => element.has(attribute));
  const last = givers.at(-1);
  const values = givers.map(meaning);
  if (givers.some(({ level }, index) => level === last?.level && values[index] !== values.at(-1))) {
    last?.fail(code, `another ${last.name.text} gives "${attribute}" a different value`, attribute);
  }
  return last;
}

const SYMBOLS: Readonly<Record<string, keyof DecimalFormat3>> = {
  'decimal-separator': 'decimalSeparator',
  'grouping-separator': 'groupingSeparator',
  'exponent-separator': 'exponentSeparator',
  percent: 'percent',
  'per-mille': 'perMille',
  digit: 'digit',
  'pattern-separator': 'patternSeparator',
  'zero-digit': 'zeroDigit',
  'minus-sign': 'minusSign',
  infinity: 'infinity',
  NaN: 'notANumber',
};
/** This many of the first have a meaning in a picture. */
const PICTURE_SYMBOLS = 7;

function decimalFormatOf(elements: readonly StyleElement[]): DecimalFormat3 {
  const format: DecimalFormat3 = { ...DEFAULT_DECIMAL_FORMAT, exponentSeparator: 'e' };
  for (const [attribute, key] of Object.entries(SYMBOLS)) {
    const giver = settled(elements, attribute, 'XTSE1290');
    format[key] = giver?.get(attribute) ?? format[key];
    const isWord = key === 'infinity' || key === 'notANumber';
    if (!isWord && [...format[key]].length !== 1)
      giver?.fail('XTSE0020', `${attribute} must be one character`, attribute);
  }
  const last = elements[elements.length - 1];
  const zero = format.zeroDigit.codePointAt(0) as number;
  const digits = Array.from({ length: 10 }, (_, value) => String.fromCodePoint(zero + value));
  // Digits come in runs of ten, and one run may follow another.
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - before - 1))) before++;
  if (!/\p{Nd}/u.test(digits[0]) || before % 10 !== 0)
    last.fail('XTSE1295', `"${digits[0]}" is not a digit zero`, 'zero-digit');
  const symbols = [
    ...digits,
    ...Object.values(SYMBOLS)
      .slice(0, PICTURE_SYMBOLS)
      .map((key) => format[key]),
  ];
  if (new Set(symbols).size < symbols.length)
    last.fail('XTSE1300', 'one character has two meanings in this decimal format');
  return format;
}

export function linkDecimalFormats(owner: Package): void {
  owner.decimalFormats = [...byName(owner.declared('decimal-format'))].map(([name, elements]) => [
    name,
    decimalFormatOf(elements),
  ]);
}

export function linkAliases(owner: Package): void {
  const bindingOf = (element: StyleElement, attribute: string): [string, string] => {
    const prefix = element.word(attribute) === '#default' ? '' : (element.word(attribute) as string);
    return [
      prefix,
      element.lookup(prefix) ?? element.fail('XTSE0812', `the prefix "${prefix}" is not declared`, attribute),
    ];
  };
  const elements = owner.declared('namespace-alias');
  for (const uri of new Set(elements.map((element) => bindingOf(element, 'stylesheet-prefix')[1]))) {
    const rivals = elements.filter((element) => bindingOf(element, 'stylesheet-prefix')[1] === uri);
    const winner = settled(rivals, 'result-prefix', 'XTSE0810', (element) => bindingOf(element, 'result-prefix')[1]);
    owner.aliases.set(uri, bindingOf(winner as StyleElement, 'result-prefix'));
  }
}

const MODE_SETTINGS = [
  'streamable',
  'on-no-match',
  'on-multiple-match',
  'warning-on-no-match',
  'warning-on-multiple-match',
  'typed',
  'visibility',
  'use-accumulators',
];

export function linkModes(owner: Package): void {
  for (const [name, elements] of byName(owner.declared('mode'))) {
    const mode = new Mode(
      name,
      elements.findLast((each) => each.has('visibility')) ?? elements[elements.length - 1],
      owner,
    );
    mode.isDeclared = true;
    if (name === '' && (mode.element.word('visibility') ?? 'private') !== 'private')
      mode.element.fail('XTSE0020', 'the unnamed mode is always private');
    for (const attribute of MODE_SETTINGS) {
      const meaning = (element: StyleElement): string => {
        const words = element.tokens(attribute);
        if (attribute !== 'use-accumulators')
          return BOOLEANS.includes(words[0]) ? BOOLEANS[BOOLEANS.indexOf(words[0]) % 2] : words[0];
        return JSON.stringify(
          words.map((word) => (word === '#all' ? word : element.resolve(word, attribute).expanded)).sort(),
        );
      };
      const giver = settled(elements, attribute, 'XTSE0545', meaning);
      if (giver !== undefined) mode.settings.set(attribute, meaning(giver));
    }
    owner.entries.set(`mode ${name}`, { component: mode, visibility: 'private' });
  }
}
