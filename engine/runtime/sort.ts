import type { NodeSet } from './function-definition.js';
import type { Machine } from './machine.js';
import { parseNumber } from './values.js';

/** The attributes of an xsl:sort, and its key for each node. */
export type SortColumn = readonly [
  keys: string[] | number[],
  dataType: string,
  order: string,
  language: string | undefined,
  caseOrder: string | undefined,
];

type Comparator = (left: number, right: number) => number;

const ABOVE_SURROGATES = /[\ud800-\uffff]/;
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

/** Moves surrogates above the rest of the BMP, so that the order of code units is that of code points. */
function inCodePointOrder(key: string): string {
  if (!ABOVE_SURROGATES.test(key)) return key;
  return key.replace(/[\ud800-\uffff]/g, (unit) =>
    String.fromCharCode(unit.charCodeAt(0) + (unit < '\ue000' ? 0x2000 : -0x800)),
  );
}

/** NaN comes before every number. */
function byNumber(keys: readonly number[]): Comparator {
  return (left, right) => {
    const first = keys[left];
    const second = keys[right];
    if (first < second) return -1;
    if (first > second) return 1;
    return first === second ? 0 : Number(Number.isNaN(second)) - Number(Number.isNaN(first));
  };
}

function ascending(machine: Machine, [keys, dataType, , language, caseOrder]: SortColumn): Comparator {
  if (typeof keys[0] === 'number') return byNumber(keys as number[]);
  const texts = keys as string[];
  if (dataType === 'number') return byNumber(texts.map((text) => parseNumber(machine, text)));
  if (language || (caseOrder && !machine.habits.caseOrderNeedsLanguage)) {
    const { compare } = collatorFor(language || 'en', caseOrder);
    return (left, right) => compare(texts[left], texts[right]);
  }
  const ordered = texts.map(inCodePointOrder);
  return (left, right) => (ordered[left] < ordered[right] ? -1 : ordered[left] === ordered[right] ? 0 : 1);
}

/** A stable sort (XSLT 1.0, section 10). */
export function sortNodes(machine: Machine, nodes: NodeSet, columns: readonly SortColumn[]): NodeSet {
  if (nodes.length < 2) return nodes;
  const comparator = columns
    .map((column): Comparator => {
      const compare = ascending(machine, column);
      return column[2] === 'descending' ? (left, right) => compare(right, left) : compare;
    })
    .reduceRight((later, earlier) => (left, right) => earlier(left, right) || later(left, right));
  return nodes
    .map((_, index) => index)
    .sort(comparator)
    .map((index) => nodes[index]);
}
