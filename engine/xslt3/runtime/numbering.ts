import type { Machine } from '../../core/machine/machine.js';
import { Counter } from '../../core/numbering/counter.js';
import { isIntegerType, Type } from '../../xdm/atomic-types.js';
import { stringOf } from '../../xdm/canonical.js';
import { cast, numberOf } from '../../xdm/cast.js';
import { raise } from '../../xdm/errors.js';
import { addIntegers } from '../../xdm/integers.js';
import { Atomic, type AtomicValue, double, type Integer } from '../../xdm/items.js';
import { compileNumbering } from '../../xpath3/functions/numbers/numbering.js';

type Matcher = (node: number) => boolean;

/** In a tree that may be freed, counts are remembered only past this many nodes, and the tree is then kept. */
const SMALL_TREE = 256;

/** The counting of one xsl:number (XSLT 3.0, section 12.3). */
export class NodeCounter {
  private readonly remembering: Counter;
  private readonly forgetting: Counter;

  constructor(
    private readonly machine: Machine,
    private readonly level: string,
    /** The patterns match the same nodes every time. */
    isStable: boolean,
  ) {
    this.remembering = new Counter(machine, isStable);
    this.forgetting = new Counter(machine, false);
  }

  count(node: number, count: Matcher | undefined, from: Matcher | undefined): number[] {
    const { tree } = this.machine;
    const { root, made } = tree.documentOf(node);
    const isSmall = made !== undefined && tree.end[root] - root < SMALL_TREE;
    if (made !== undefined && !isSmall) made.isKept = true;
    const counter = isSmall ? this.forgetting : this.remembering;
    if (this.level === 'any') return counter.any(node, count, from).filter((number) => number > 0);
    // Unlike in 1.0, the node that `from` matches may itself be counted.
    let isPassed = false;
    const isBeyond = (ancestor: number): boolean => {
      if (isPassed) return true;
      isPassed = from?.(ancestor) === true;
      return false;
    };
    return counter.ancestors(node, count, from && isBeyond, this.level === 'multiple');
  }
}

/** The numbers of `value`. In a 1.0 stylesheet, what is no such number is a string. */
export function givenNumbers(values: readonly AtomicValue[], isCompatible: boolean): Integer[] | string {
  if (isCompatible && values.length === 0) return 'NaN';
  const numbers: Integer[] = [];
  for (const value of values) {
    const isWhole = value instanceof Atomic && isIntegerType(value.type);
    const number = Math.round(numberOf(value));
    if (!(number >= 0 && (isWhole || Number.isFinite(number)))) {
      return isCompatible
        ? stringOf(double(number))
        : raise('XTDE0980', `xsl:number cannot write "${stringOf(value)}", which is no counting number`);
    }
    numbers.push(((isWhole ? value : cast(double(number), Type.Integer)) as Atomic<Integer>).value);
  }
  return numbers;
}

/** What the attributes of xsl:number may be. */
export const NUMBERING_VALUES: Readonly<Record<string, RegExp | undefined>> = {
  format: undefined,
  lang: /^([a-z]{1,8}(-[a-z\d]{1,8})*)?$/i,
  'letter-value': /^(alphabetic|traditional)$/,
  ordinal: undefined,
  'grouping-separator': undefined,
  'grouping-size': /^[+-]?\d+$/,
  'start-at': /^-?\d+(\s+-?\d+)*$/,
};

/** The formatting of one xsl:number. It keeps the last format compiled. */
export class Numbering {
  private values: readonly (string | undefined)[] | undefined = undefined;
  private write: (numbers: readonly Integer[]) => string = String;
  private shifts: number[] | undefined = undefined;

  /** `values` are those of `NUMBERING_VALUES`, in order. */
  format(numbers: readonly Integer[] | string, values: readonly (string | undefined)[]): string {
    if (this.values?.every((value, index) => value === values[index]) !== true) this.compile(values);
    if (typeof numbers === 'string') return numbers;
    const { shifts } = this;
    return this.write(
      shifts
        ? numbers.map((number, index) => addIntegers(number, shifts[Math.min(index, shifts.length - 1)]))
        : numbers,
    );
  }

  private compile(values: readonly (string | undefined)[]): void {
    for (const [index, [name, pattern]] of Object.entries(NUMBERING_VALUES).entries()) {
      const word = values[index]?.trim();
      if (word !== undefined && pattern?.test(word) === false) raise('XTDE0030', `${name} cannot be "${word}"`);
    }
    const [format = '1', lang, letterValue, ordinal, groupingSeparator, groupingSize, starts] = values;
    this.write = compileNumbering({ format, lang, letterValue, ordinal, groupingSeparator, groupingSize });
    this.shifts = starts
      ?.trim()
      .split(/\s+/)
      .map((start) => Number(start) - 1);
    this.values = values;
  }
}
