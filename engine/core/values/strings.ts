import { limitExceeded } from '../../base/limits.js';
import type { Machine } from '../machine/machine.js';

/* XPath 1.0, section 4.2. A character outside the BMP is two code units here, and counts as one. */

const HIGH_SURROGATE = /[\ud800-\udbff]/;
/** Up to this length, a loop is cheaper than a regular expression. */
const SHORT_TEXT = 16;

export function withinLimit(machine: Machine, text: string): string {
  if (text.length > machine.limits.stringLength) throw limitExceeded('stringLength', machine.limits);
  return text;
}

export function substringBefore(text: string, part: string): string {
  const index = text.indexOf(part);
  return index < 0 ? '' : text.substring(0, index);
}

export function substringAfter(text: string, part: string): string {
  const index = text.indexOf(part);
  return index < 0 ? '' : text.substring(index + part.length);
}

function isHighSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xd800;
}

/** The offset that lies `count` characters after `start`, or the end of the text. */
function advance(text: string, start: number, count: number): number {
  const { length } = text;
  if (count >= length - start) return length;
  if (count > SHORT_TEXT && !HIGH_SURROGATE.test(text.substring(start, start + count))) return start + count;
  let offset = start;
  for (let left = count; left > 0 && offset < length; left--)
    offset += isHighSurrogate(text.charCodeAt(offset)) ? 2 : 1;
  return offset;
}

export function substringFrom(text: string, start: number): string {
  const first = Math.round(start);
  if (first > 1) return text.substring(advance(text, 0, first - 1));
  return Number.isNaN(first) ? '' : text;
}

export function substring(text: string, start: number, length: number): string {
  const rounded = Math.round(start);
  const first = Math.max(rounded, 1);
  const count = rounded + Math.round(length) - first;
  if (!(count > 0)) return '';
  const offset = advance(text, 0, first - 1);
  return text.substring(offset, advance(text, offset, count));
}

export function stringLength(text: string): number {
  const { length } = text;
  if (length > SHORT_TEXT && !HIGH_SURROGATE.test(text)) return length;
  let count = length;
  for (let index = 0; index < length; index++) if (isHighSurrogate(text.charCodeAt(index))) count--;
  return count;
}

const SPACE = 32;

/** Few characters below the space can stand in XML, so the first test nearly always decides. */
export function isSpace(unit: number): boolean {
  return unit <= SPACE && (unit === SPACE || unit === 10 || unit === 9 || unit === 13);
}

const IRREGULAR_SPACE = /[ \t\r\n]{2,}|[\t\r\n]/g;
const LONG_TEXT = 64;

export function normalizeSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  const trimmed = text.substring(start, end);
  if (end - start > LONG_TEXT) return trimmed.replace(IRREGULAR_SPACE, ' ');
  for (let index = start + 1; index < end; index++) {
    const unit = text.charCodeAt(index);
    if (unit <= SPACE && (unit !== SPACE || text.charCodeAt(index + 1) <= SPACE)) {
      return trimmed.replace(IRREGULAR_SPACE, ' ');
    }
  }
  return trimmed;
}

/** Whether normalize-space() would leave anything. */
export function hasWords(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (!isSpace(text.charCodeAt(index))) return true;
  return false;
}

/** The items of a list that is separated by white space. */
export function tokensOf(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

const ASCII = 128;

/** translate() at one place in a stylesheet. It keeps the table for the last pair of lists. */
export class Translator {
  private from = '';
  private to = '';
  private ascii: (string | undefined)[] = new Array(ASCII).fill(undefined);
  private readonly others = new Map<number, string>();

  translate(text: string, from: string, to: string): string {
    if (from !== this.from || to !== this.to) this.prepare(from, to);
    const { ascii, others } = this;
    let result = '';
    let copied = 0;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      const replacement = unit < ASCII ? ascii[unit] : others.get(text.codePointAt(index) as number);
      if (replacement === undefined) continue;
      result += index === copied ? replacement : text.substring(copied, index) + replacement;
      if (isHighSurrogate(unit)) index++;
      copied = index + 1;
    }
    return copied === 0 ? text : result + text.substring(copied);
  }

  private prepare(from: string, to: string): void {
    this.from = from;
    this.to = to;
    this.ascii.fill(undefined);
    this.others.clear();
    const [sources, targets] = [[...from], [...to]];
    for (let index = sources.length - 1; index >= 0; index--) {
      const point = sources[index].codePointAt(0) as number;
      if (point < ASCII) this.ascii[point] = targets[index] ?? '';
      else this.others.set(point, targets[index] ?? '');
    }
  }
}
