import type { Collation } from '../../xdm/collation.js';
import { Collator, isKnownLanguage } from './collator.js';

/* F&O 3.1, section 5.3.3. */

export const STRENGTHS = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'];
const YES_OR_NO = ['yes', 'no'];

/** The characters that `alternate` is about, by `maxVariable`. */
const VARIABLES: Readonly<Record<string, string>> = {
  space: '\\s\\x85',
  punct: '\\s\\x85\\p{P}',
  symbol: '\\s\\x85\\p{P}\\p{Sm}\\p{Sk}\\p{So}',
  currency: '\\s\\x85\\p{P}\\p{S}',
};

/** The values that can be honoured. Intl can neither reorder scripts nor choose a version. */
const VALUES = new Map([
  ['fallback', YES_OR_NO],
  ['strength', [...STRENGTHS, '1', '2', '3', '4', '5']],
  ['maxVariable', Object.keys(VARIABLES)],
  ['alternate', ['non-ignorable', 'shifted', 'blanked']],
  ['backwards', YES_OR_NO],
  ['normalization', YES_OR_NO],
  ['caseLevel', YES_OR_NO],
  ['caseFirst', ['upper', 'lower']],
  ['numeric', YES_OR_NO],
]);

export function ucaCollation(uri: string, parameters: ReadonlyMap<string, string>): Collation | undefined {
  const honoured = new Map(
    [...parameters].filter(([name, value]) =>
      name === 'lang' ? isKnownLanguage(value) : VALUES.get(name)?.includes(value),
    ),
  );
  const { lang = 'en', strength = '3', alternate = 'non-ignorable', ...others } = Object.fromEntries(honoured);
  const level = Number(strength) || STRENGTHS.indexOf(strength) + 1;
  // Only Canadian French compares accents from the end.
  const isBackwards = others.backwards === 'yes' && /^(en|fr|und)\b/i.test(lang);
  const isExact = honoured.size === parameters.size && isBackwards === (others.backwards === 'yes');
  if (!isExact && others.fallback === 'no') return undefined;
  const variable = new RegExp(`[${VARIABLES[others.maxVariable ?? 'punct']}]\\p{M}*`, 'gu');
  return new Collator(uri, {
    language: isBackwards ? 'fr-CA' : others.backwards === 'no' ? lang.replace(/^fr-CA\b/i, 'fr') : lang,
    strength: level,
    caseLevel: others.caseLevel === 'yes',
    caseFirst: others.caseFirst as 'upper' | 'lower' | undefined,
    numeric: others.numeric === 'yes',
    prepare: alternate === 'non-ignorable' ? undefined : (text) => text.replace(variable, ''),
    isShifted: alternate === 'shifted',
  });
}
