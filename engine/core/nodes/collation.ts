const collators = new Map<string, Intl.Collator>();
const MOST_COLLATORS = 64;

/** A language that is unknown sorts as English, never as the host's locale. */
function collatorFor(language: string, caseOrder: string | undefined): Intl.Collator {
  const caseFirst = caseOrder === 'upper-first' ? 'upper' : caseOrder === 'lower-first' ? 'lower' : undefined;
  const key = `${caseFirst} ${language}`;
  let collator = collators.get(key);
  if (collator === undefined) {
    try {
      collator = new Intl.Collator([language.replaceAll('_', '-'), 'en'], { caseFirst });
    } catch {
      collator = new Intl.Collator('en', { caseFirst });
    }
    if (collators.size === MOST_COLLATORS) collators.clear();
    collators.set(key, collator);
  }
  return collator;
}

/** A number for each text, in the order of a language. Texts that collate alike get the same one. */
export function collationRanks(texts: readonly string[], language: string, caseOrder: string | undefined): number[] {
  const { compare } = collatorFor(language, caseOrder);
  const distinct = [...new Set(texts)].sort(compare);
  const ranks = new Map<string, number>();
  for (let index = 0, rank = 0; index < distinct.length; index++) {
    if (index > 0 && compare(distinct[index - 1], distinct[index]) !== 0) rank++;
    ranks.set(distinct[index], rank);
  }
  return texts.map((text) => ranks.get(text) as number);
}
