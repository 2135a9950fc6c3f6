/* F&O 3.1, section 5.6.1.1: two characters are case variants if they have the same lower case or the same upper case. */

const PAGE = 256;
/** No script beyond this has case. */
const CASED_PAGES = 0x200;
/** The variants of ASCII letters lie here: the dotless i, the long s and the Kelvin sign are among them. */
const ASCII_PAGES = [0x00, 0x01, 0x21];

let ofAscii: Map<number, number[]> | undefined;
let ofAll: Map<number, number[]> | undefined;

function findVariants(pages: Iterable<number>): Map<number, number[]> {
  const byMapping = new Map<string, number[]>();
  const page = new Array<number>(PAGE);
  for (const number of pages) {
    for (let index = 0; index < PAGE; index++) page[index] = number * PAGE + index;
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
  if (last < 0x80) ofAscii ??= findVariants(ASCII_PAGES);
  else ofAll ??= findVariants(Array(CASED_PAGES).keys());
  const variants = (ofAll ?? ofAscii) as Map<number, number[]>;
  const within = first === last ? [first] : [...variants.keys()].filter((point) => point >= first && point <= last);
  return within.flatMap((point) => variants.get(point) ?? []).filter((point) => point < first || point > last);
}
