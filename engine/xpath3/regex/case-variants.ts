/* F&O 3.1, section 5.6.1.1: two characters are case variants if they have the same lower case or the same upper case. */

const PAGE = 256;
/** No script beyond this has case. */
const CASED_END = 0x20000;

let variants: Map<number, number[]> | undefined;

function findVariants(): Map<number, number[]> {
  const byMapping = new Map<string, number[]>();
  const page = new Array<number>(PAGE);
  for (let first = 0; first < CASED_END; first += PAGE) {
    for (let index = 0; index < PAGE; index++) page[index] = first + index;
    const text = String.fromCodePoint(...page);
    if (text.toLowerCase() === text.toUpperCase()) continue;
    for (const point of page) {
      const character = String.fromCodePoint(point);
      const [lower, upper] = [character.toLowerCase(), character.toUpperCase()];
      if (lower === upper) continue;
      for (const key of [`l${lower}`, `u${upper}`]) byMapping.set(key, [...(byMapping.get(key) ?? []), point]);
    }
  }
  const found = new Map<number, number[]>();
  for (const points of byMapping.values()) {
    for (const point of points) found.set(point, [...new Set(points.concat(found.get(point) ?? []))]);
  }
  return found;
}

/** The case variants of the characters of a range that lie outside it. */
export function caseVariants(first: number, last: number): number[] {
  variants ??= findVariants();
  const within = first === last ? [first] : [...variants.keys()].filter((point) => point >= first && point <= last);
  return within.flatMap((point) => variants?.get(point) ?? []).filter((point) => point < first || point > last);
}
