import { copyBytes, writeUtf8 } from '#platform';
import { writeCodePoint } from '../base/bytes.js';
import { ValueFlag } from '../tree/kind.js';
import type { Tree } from '../tree/tree.js';
import type { OutputBuffer } from './buffer.js';

export interface EscapeRules {
  /** ASCII characters, and what is written for each. */
  readonly replace?: Readonly<Record<string, string>>;
  /** The characters at which the escaper gives up, for its caller to do better. Tested on U+0000 to U+0080. */
  readonly refuse?: RegExp;
  /** Whether a character beyond ASCII can be written as itself. Undefined if all can. */
  readonly has: ((code: number) => boolean) | undefined;
  /** What is written for one that cannot. It may throw. Without it, the escaper gives up. */
  readonly lacking?: (code: number) => string;
  /** What is written for a character that XML 1.0 forbids. Without it, they are written as they are. */
  readonly forbidden?: (code: number) => string;
}

enum Action {
  Copy = 0,
  Escape = 1,
  Refuse = 2,
}

/** From this length on, native code is faster than a loop. */
const LONG_STRING = 48;
const LONG_BYTES = 256;

/** Writes text for one context, such as an attribute's value. */
export class Escaper {
  /** By ASCII character, or by byte of UTF-8. */
  protected readonly actions = new Uint8Array(256);
  /** The flags of a value that can be copied unread. */
  private readonly safeFlags: number;
  protected special: RegExp;

  constructor(private readonly rules: EscapeRules) {
    const { replace = {}, refuse, has, forbidden } = rules;
    const { actions } = this;
    if (forbidden !== undefined) actions.fill(Action.Escape, 0, 32)[9] = actions[10] = actions[13] = Action.Copy;
    if (has !== undefined) actions.fill(Action.Escape, 0x80);
    for (const character in replace) actions[character.charCodeAt(0)] = Action.Escape;
    let special = '';
    for (let code = 0; code <= 0x80; code++) {
      if (refuse?.test(String.fromCharCode(code))) actions.fill(Action.Refuse, code, code < 0x80 ? code + 1 : 256);
      if (actions[code] !== Action.Copy) special += `\\x${code.toString(16).padStart(2, '0')}`;
    }
    const checksAll = actions[0x80] !== Action.Copy;
    this.special = new RegExp(`[${special}${checksAll ? '-\\uFFFF' : '\\uD800-\\uDFFF\\uFFFE\\uFFFF'}]`, 'g');
    const plainIsSafe = actions[0x20] === Action.Copy && actions[0x7f] === Action.Copy;
    this.safeFlags = plainIsSafe ? ValueFlag.Plain | (checksAll ? ValueFlag.Ascii : 0) : -1;
  }

  /** False if it gave up, with part of the text written. */
  string(buffer: OutputBuffer, text: string): boolean {
    return text.length >= LONG_STRING ? this.longString(buffer, text) : this.characters(buffer, text, 0, text.length);
  }

  /** As `string`, for the value of a text node or attribute, with those of its flags that hold in this context. */
  leaf(buffer: OutputBuffer, tree: Tree, leaf: number, flags: number): boolean {
    const start = tree.start[leaf];
    if (start < 0) return this.string(buffer, tree.strings[~start]);
    const size = tree.size[leaf];
    if ((flags & this.safeFlags) !== this.safeFlags) return this.bytes(buffer, tree.heap.bytes, start, size);
    buffer.reserve(size);
    const { view, at } = buffer;
    if (size >= LONG_BYTES) copyBytes(tree.heap.bytes, start, start + size, buffer.bytes, at);
    else {
      const source = tree.heap.view;
      for (let done = 0; done < size; done += 8) {
        view.setFloat64(at + done, source.getFloat64(start + done, true), true);
      }
    }
    buffer.at = at + size;
    return true;
  }

  private bytes(buffer: OutputBuffer, source: Uint8Array, start: number, size: number): boolean {
    const { actions } = this;
    const end = start + size;
    let from = start;
    while (from < end) {
      buffer.reserve(end - from);
      const { bytes } = buffer;
      let { at } = buffer;
      for (; from < end && actions[source[from]] === Action.Copy; from++) bytes[at++] = source[from];
      buffer.at = at;
      if (from === end) break;
      let code = source[from++];
      if (code >= 0x80) {
        const more = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;
        code &= 0x3f >> more;
        for (const last = from + more; from < last; from++) code = (code << 6) | (source[from] & 0x3f);
      }
      if (!this.character(buffer, code)) return false;
    }
    return true;
  }

  private longString(buffer: OutputBuffer, text: string): boolean {
    const { special } = this;
    for (let from = 0; from < text.length; ) {
      special.lastIndex = from;
      const end = special.test(text) ? special.lastIndex - 1 : text.length;
      if (end - from >= LONG_STRING) {
        buffer.reserve(3 * (end - from));
        buffer.at += writeUtf8(buffer.bytes, buffer.at, text.slice(from, end));
        from = end;
      }
      // Where there is one special character there are often more, so the loop goes on for a while.
      let to = Math.min(end + LONG_STRING, text.length);
      if ((text.charCodeAt(to - 1) & 0xfc00) === 0xd800 && to < text.length) to++;
      if (!this.characters(buffer, text, from, to)) return false;
      from = to;
    }
    return true;
  }

  private characters(buffer: OutputBuffer, text: string, start: number, end: number): boolean {
    const { actions } = this;
    for (let index = start; index < end; ) {
      buffer.reserve(end - index);
      const { bytes } = buffer;
      let { at } = buffer;
      for (; index < end; index++) {
        const unit = text.charCodeAt(index);
        if (unit >= 0x80 || actions[unit] !== Action.Copy) break;
        bytes[at++] = unit;
      }
      buffer.at = at;
      if (index === end) break;
      const code = text.codePointAt(index) as number;
      index += code > 0xffff ? 2 : 1;
      if (!this.character(buffer, code)) return false;
    }
    return true;
  }

  /** Any character but an ASCII one that is copied. */
  private character(buffer: OutputBuffer, code: number): boolean {
    const { replace, has, lacking, forbidden } = this.rules;
    if (this.actions[Math.min(code, 0x80)] === Action.Refuse) return false;
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    if (code < 0x80) buffer.ascii(replace?.[String.fromCharCode(code)] ?? forbidden?.(code) ?? '');
    else if (forbidden !== undefined && (isSurrogate || code === 0xfffe || code === 0xffff)) {
      buffer.ascii(forbidden(code));
    } else if (isSurrogate) return this.character(buffer, 0xfffd);
    else if (has !== undefined && !has(code)) {
      if (lacking === undefined) return false;
      buffer.ascii(lacking(code));
    } else {
      buffer.reserve(4);
      buffer.at = writeCodePoint(buffer.bytes, buffer.at, code);
    }
    return true;
  }
}
