import { utf8Bytes, utf8Text } from '#platform';
import { isNameByte } from '../base/bytes.js';
import { isNCName } from '../base/characters.js';
import type { Kind } from '../tree/kind.js';
import type { NameTable } from '../tree/names.js';
import type { Scope } from '../tree/scope.js';

const NO_WORDS: readonly number[] = [0].slice(1);

/** The first colon, if a name stands on both sides of it; otherwise -1. */
function endOfPrefix(text: string): number {
  const colon = text.indexOf(':');
  return colon > 0 && isNCName(text.split(':', 2)[1]) ? colon : -1;
}

/** The name of an element or attribute as bytes, with what it last stood for and what last came after it. */
export class RawName {
  readonly prefix: string;
  readonly local: string;
  /** In bytes. */
  readonly length: number;
  /** Whether it is `xmlns`, or has that prefix. */
  readonly declaresNamespace: boolean;
  /** The scope in which `uri`, `type` and `label` were last found to hold. */
  scope: Scope | undefined = undefined;
  uri: string | undefined = undefined;
  /** Stays 0 for an attribute that has a prefix or declares one. */
  plainType = 0;
  type = 0;
  label = 0;
  /** Guesses: the start tag or attribute that followed last time, and an element's first attribute. */
  next: RawName = this;
  firstAttribute: RawName = this;
  /** For an attribute, the serial number of the last start tag that had it. */
  seenIn = 0;
  private readonly head: number;
  private readonly headMask: number;
  private readonly second: number;
  private readonly secondMask: number;
  /** The words after the first two. The last overlaps the one before, so as to end where the name does. */
  private readonly rest: readonly number[];

  constructor(
    readonly id: number,
    readonly kind: Kind,
    readonly text: string,
  ) {
    const colon = endOfPrefix(text);
    this.prefix = colon < 0 ? '' : text.slice(0, colon);
    this.local = text.slice(colon + 1);
    this.declaresNamespace = text === 'xmlns' || this.prefix === 'xmlns';
    const bytes = utf8Bytes(`${text}\0\0\0\0\0\0\0\0`);
    const length = bytes.length - 8;
    const wordAt = (at: number): number =>
      bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    this.length = length;
    // The empty raw name, which fills vacant places, matches nothing.
    this.head = length === 0 ? 1 : wordAt(0);
    this.headMask = maskOf(length);
    this.second = wordAt(4);
    this.secondMask = maskOf(length - 4);
    const rest: number[] = [];
    for (let at = 8; at < length; at += 4) rest.push(wordAt(Math.min(at, length - 4)));
    this.rest = length > 8 ? rest : NO_WORDS;
  }

  /** Whether the bytes at `at` start with this name. */
  isAt(view: DataView, at: number): boolean {
    if ((view.getInt32(at, true) & this.headMask) !== this.head) return false;
    if ((view.getInt32(at + 4, true) & this.secondMask) !== this.second) return false;
    const { length, rest } = this;
    for (let offset = 8, index = 0; offset < length; offset += 4) {
      if (view.getInt32(at + Math.min(offset, length - 4), true) !== rest[index++]) return false;
    }
    return true;
  }
}

function maskOf(bytes: number): number {
  if (bytes <= 0) return 0;
  return bytes >= 4 ? -1 : (1 << (8 * bytes)) - 1;
}

const SLOTS = 2048;
/** Serial numbers stay small integers. */
const LAST_SERIAL = 1 << 29;

/** Finds raw names by their bytes. It lives as long as its name table, and holds names only. */
export class RawNames {
  readonly all: RawName[] = [];
  readonly none = new RawName(-1, 0, '');
  /** Counts the start tags that have attributes. */
  serial = 0;
  /** A cache, two slots to a hash, in front of `byText`: collisions cost a look-up there and no more. */
  private readonly slots: RawName[] = new Array(SLOTS).fill(this.none);
  private readonly byText = new Map<string, RawName>();

  private constructor(private readonly names: NameTable) {}

  static of(names: NameTable): RawNames {
    const cached = names.parserCache;
    if (cached instanceof RawNames && cached.serial < LAST_SERIAL) return cached;
    const rawNames = new RawNames(names);
    names.parserCache = rawNames;
    return rawNames;
  }

  /** The name that starts at `start`, or undefined if it is new. */
  find(kind: Kind, bytes: Uint8Array, view: DataView, start: number): RawName | undefined {
    const { slots } = this;
    let hash: number = kind;
    let end = start;
    for (let byte = bytes[end]; isNameByte(byte); byte = bytes[++end]) hash = (hash * 31 + byte) & 0xffffff;
    const slot = (hash ^ (hash >> 11)) & (SLOTS - 1);
    const first = slots[slot];
    if (first.length === end - start && first.kind === kind && first.isAt(view, start)) return first;
    const second = slots[slot ^ 1];
    if (second.length === end - start && second.kind === kind && second.isAt(view, start)) return second;
    const known = this.byText.get(kind + utf8Text(bytes, start, end));
    if (known !== undefined) {
      if (first !== this.none) slots[slot ^ 1] = first;
      slots[slot] = known;
    }
    return known;
  }

  /** `text` must be a name. */
  intern(kind: Kind, text: string): RawName {
    let rawName = this.byText.get(kind + text);
    if (rawName === undefined) {
      rawName = new RawName(this.all.length, kind, text);
      rawName.next = this.none;
      rawName.firstAttribute = this.none;
      this.all.push(rawName);
      this.byText.set(kind + text, rawName);
      this.names.weight += 300 + 4 * text.length;
    }
    return rawName;
  }
}
