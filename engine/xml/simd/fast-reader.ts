import { Byte, skipName } from '../../base/bytes.js';
import { isQName } from '../../base/characters.js';
import { Kind, TypeBits } from '../../tree/kind.js';
import type { Scope } from '../../tree/scope.js';
import { resolve, uriOfPrefix } from '../namespaces.js';
import type { RawName } from '../raw-names.js';
import type { Scanner } from '../scanner.js';
import { strips } from '../text.js';
import { createKernel, type Kernel } from './kernel.js';
import { FIELDS, Frame, Memory, MOST_NODES, Result, Slot, Trait } from './layout.js';

/** When the kernel is used. Tests change these; no result depends on them. */
export const thresholds = {
  /** The bytes that a thread must have been given before it pays to build the kernel. */
  warmUp: 24 * 1024,
  /** A call that reads fewer bytes costs more than it saves. */
  worthwhile: 400,
};

const LONGEST_PAUSE = 16 * 1024;
const MOST_ATTRIBUTES = 100;
const LAST_EPOCH = 1 << 29;

// One kernel serves the thread. A call never nests, and nothing of a document is referred to once it returns.
let kernel: Kernel | undefined;
let bytesBeforeKernel = 0;
let hasBeenBuilt = false;
let caller: FastReader | undefined;
/** Slots that were filled in another epoch are vacant. Each document, and each scope in it, starts a new one. */
let epoch = 0;

/** Gives the ordinary stretches of one document's content to the kernel, and moves its nodes into the tree. */
export class FastReader {
  /** The offset before which the kernel is not tried again. */
  pausedUntil = 0;
  private pause = 0;
  private epoch = -1;
  private scope: Scope | undefined = undefined;
  private stripping = false;
  /** What the window holds, as offsets in the heap. */
  private origin = 0;
  private windowEnd = 0;

  private constructor(
    private readonly scanner: Scanner,
    private readonly kernel: Kernel,
  ) {}

  /** Undefined where the general parser is quicker, or there is no kernel. */
  static for(scanner: Scanner, bytes: number): FastReader | undefined {
    if (!hasBeenBuilt) {
      bytesBeforeKernel += bytes;
      if (bytesBeforeKernel < thresholds.warmUp) return undefined;
      hasBeenBuilt = true;
      kernel = createKernel((slot, at) => caller?.describe(slot >> 2, at));
    }
    return kernel === undefined || bytes < thresholds.worthwhile ? undefined : new FastReader(scanner, kernel);
  }

  /** Reads what it can at `from`, where no text is pending, and returns the offset that it has reached. */
  read(from: number): number {
    const { scanner, kernel } = this;
    const { tree } = scanner;
    const { limits, count } = tree;
    if (count + MOST_NODES > limits.nodes) return from;
    this.prepare(from);
    const { words } = kernel;
    words[(Memory.Stack + Frame.Node) >> 2] = scanner.parent;
    words[(Memory.Stack + Frame.Traits) >> 2] = strips(scanner, tree.label[scanner.parent]) ? Trait.Strips : 0;
    words[Result.IsRewritten >> 2] = 0;
    const depth = Math.min(Frame.Most, limits.elementDepth - scanner.depth);
    const attributes = Math.min(MOST_ATTRIBUTES, limits.attributes);
    const { origin } = this;
    let at: number;
    caller = this;
    try {
      at = origin + kernel.read(from - origin, origin, count, scanner.scopeIndex, epoch, depth, attributes);
    } finally {
      caller = undefined;
    }
    if (at > from) this.takeNodes(from, at);
    if (at - from >= thresholds.worthwhile) {
      this.pause = 0;
    } else if (scanner.bytes[at + 1] !== Byte.Slash) {
      // Stopping at the end tag of an element that was open before is no sign that the content is unusual.
      this.pause = Math.min(LONGEST_PAUSE, 2 * this.pause + 8);
      this.pausedUntil = at + this.pause;
    }
    return at;
  }

  private prepare(from: number): void {
    const { scanner, kernel } = this;
    const isTaken = this.epoch !== epoch;
    if (isTaken || this.scope !== scanner.scope || this.stripping !== scanner.stripping) {
      epoch = (epoch + TypeBits.KindMask + 1) % LAST_EPOCH;
      if (epoch === 0) kernel.bytes.fill(0, Memory.Slots, Memory.Nodes);
      this.epoch = epoch;
      this.scope = scanner.scope;
      this.stripping = scanner.stripping;
    }
    const { end } = scanner.input;
    const isUsedUp = this.windowEnd < end && this.windowEnd - from < Memory.WindowSize / 8;
    if (!isTaken && !isUsedUp) return;
    this.origin = from;
    this.windowEnd = Math.min(end, from + Memory.WindowSize);
    const { buffer, byteOffset } = scanner.bytes;
    kernel.bytes.set(new Uint8Array(buffer, byteOffset + from, this.windowEnd - from));
    kernel.bytes[this.windowEnd - from] = 0;
  }

  private takeNodes(from: number, to: number): void {
    const { scanner, origin } = this;
    const { tree, open, rawNames } = scanner;
    const { bytes, words } = this.kernel;
    const added = words[Result.Count >> 2] - tree.count;
    if (tree.count + added > tree.type.length) scanner.makeRoom(to, added);
    for (let index = 0; index < FIELDS.length; index++) {
      const start = (Memory.Nodes + index * Memory.FieldSize) >> 2;
      tree[FIELDS[index]].set(words.subarray(start, start + added), tree.count);
    }
    tree.count += added;
    if (words[Result.IsRewritten >> 2] !== 0) scanner.bytes.set(bytes.subarray(from - origin, to - origin), from);
    for (let frame = Memory.Stack + Frame.Size; frame <= words[Result.Frame >> 2]; frame += Frame.Size) {
      open[++scanner.depth] = rawNames.all[words[(frame + Frame.RawName) >> 2]];
      scanner.parent = words[(frame + Frame.Node) >> 2];
    }
  }

  /** Completes the slot, given in words, for the name at `at` in the window. */
  private describe(slot: number, at: number): void {
    const { words } = this.kernel;
    const kind = words[slot + Slot.Stamp / 4] & TypeBits.KindMask;
    const rawName = this.rawNameAt(kind, this.origin + at);
    words[slot + Slot.Traits / 4] = Trait.Refused;
    if (rawName?.length !== words[slot + Slot.Length / 4]) return;
    const { scanner } = this;
    const { prefix, local } = rawName;
    if (rawName.declaresNamespace || uriOfPrefix(scanner, prefix) === undefined) return;
    if (prefix === 'xml' && (local === 'id' || local === 'space')) return;
    resolve(scanner, rawName);
    words[slot + Slot.Type / 4] = rawName.type;
    words[slot + Slot.Label / 4] = rawName.label;
    words[slot + Slot.RawName / 4] = rawName.id;
    words[slot + Slot.Traits / 4] = kind === Kind.Element ? this.traitsOf(rawName) : 0;
  }

  private rawNameAt(kind: Kind, at: number): RawName | undefined {
    const { scanner } = this;
    const known = scanner.rawNames.find(kind, scanner.bytes, scanner.view, at);
    if (known !== undefined) return known;
    const text = scanner.slice(at, skipName(scanner.bytes, at));
    return isQName(text) ? scanner.rawNames.intern(kind, text) : undefined;
  }

  private traitsOf(element: RawName): number {
    const declared = this.scanner.dtd?.attributeList(element.text);
    if (declared !== undefined && declared.defaults.length > 0) return Trait.Refused;
    return (
      (declared?.hasTypes ? Trait.RefusedWithAttributes : 0) | (strips(this.scanner, element.label) ? Trait.Strips : 0)
    );
  }
}
