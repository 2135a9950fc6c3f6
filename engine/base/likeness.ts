/** The changes, insertions, deletions and swaps of neighbours that turn one text into the other. */
export function editDistance(from: string, to: string): number {
  let beforePrevious: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const change = previous[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swap = swapped ? beforePrevious[column - 2] + 1 : change;
      current.push(Math.min(change, swap, previous[column] + 1, current[column - 1] + 1));
    }
    beforePrevious = previous;
    previous = current;
  }
  return previous[to.length];
}

const bare = (uri: string): string => uri.toLowerCase().replace(/^\s*https?:\/*(w+\.)?|[/#\s]$/g, '');
/** Short words and numbers, as in `urn:a`, `ns2` and `/1/1`, tell namespaces apart on purpose. */
const labels = (uri: string): string => `${uri.match(/\b(\w\w?|[a-z]*\d{1,3})\b/g)}`;

/** Whether two namespaces differ only as by a slip: in `https`, `www`, capitals, a last slash, or a letter or two. */
export function isMistyped(one: string, other: string): boolean {
  if (one === other || one === '' || one.length + other.length > 400) return false;
  const [left, right] = [bare(one), bare(other)];
  if (Math.abs(left.length - right.length) > 2) return false;
  return labels(left) === labels(right) && editDistance(left, right) <= Math.min(2, left.length >> 3);
}

/** "did you mean …?", if one of the known names is close to the written one. */
export function suggestion(written: string, known: Iterable<string>, sigil = ''): string | undefined {
  if (written.length > 200) return undefined;
  let best: string | undefined;
  let bestDistance = written.length > 4 ? 3 : 2;
  for (const name of known) {
    if (name === written || Math.abs(name.length - written.length) >= bestDistance) continue;
    const distance = editDistance(written.toLowerCase(), name.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [name, distance];
  }
  return best === undefined ? undefined : `did you mean ${sigil}${best}?`;
}

/** How many names are compared for one stylesheet's suggestions, before its later faults go without. */
const MOST_COMPARED = 20_000;

/** Suggestions from a stylesheet's own names. Each costs a look at them all, and there may be thousands of faults. */
export class Suggestions {
  private compared = 0;

  /** As `suggestion`. */
  find(written: string, known: Iterable<string>, sigil?: string): string | undefined {
    if (this.compared > MOST_COMPARED) return undefined;
    const names = [...known];
    this.compared += names.length;
    return suggestion(written, names, sigil);
  }
}
