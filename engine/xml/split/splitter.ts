import { joinBytes, utf8Bytes } from '#platform';
import { Byte, skipSpace } from '../../base/bytes.js';
import { limitExceeded } from '../../base/limits.js';
import { Kind } from '../../tree/kind.js';
import { NameTable } from '../../tree/names.js';
import { Scope } from '../../tree/scope.js';
import { Tree } from '../../tree/tree.js';
import { ExpansionBudget } from '../budget.js';
import { readContent } from '../content.js';
import { readDocument, readElement, readEpilog, readProlog } from '../document.js';
import type { Dtd } from '../dtd/dtd.js';
import type { XmlEnvironment } from '../habits.js';
import { placeInText } from '../place.js';
import type { Scanner } from '../scanner.js';
import type { SourceText } from '../source-text.js';
import { readStartTag } from '../tags.js';
import { elementEnd, INCOMPLETE, isTag, leafEnd, ownEndTagEnd, prologEnd, tagEnd } from './boundaries.js';
import { RecordPath } from './path.js';
import {
  inShell,
  recordInText,
  recordInTree,
  type Shell,
  type SplitRecord,
  type Surroundings,
  surround,
} from './records.js';
import { type StreamOrigin, TextStream } from './stream.js';
import type { Window } from './window.js';

/** An open element outside the records, or the document. */
interface Ancestor extends Surroundings {
  /** See `RecordPath`. */
  readonly state: number;
  readonly startTag: SourceText | undefined;
  /** As it is written. */
  readonly name: string;
  /** Its tags with those of its ancestors, once a record has needed them. */
  shell?: Shell;
}

export interface Cutting {
  /** A record's document has its ancestors, with their attributes and no other content. */
  readonly keepsAncestors?: boolean;
  /** A record that is not well-formed still ends at its own end tag, so that the next can be read. */
  readonly isTolerant?: boolean;
}

/** The names of what lies between records are forgotten when they take this many bytes. */
const HEAVIEST_NAMES = 16 * 1024 * 1024;

function shellOf(elements: readonly Ancestor[]): Shell {
  return {
    opening: joinBytes(elements.map(({ startTag }) => (startTag as SourceText).bytes)),
    closing: utf8Bytes(elements.reduce((tags, { name }) => `</${name}>${tags}`, '')),
    depth: elements.length,
  };
}

function pieceEnd(bytes: Uint8Array, start: number): number {
  if (start + 1 >= bytes.length) return INCOMPLETE;
  return isTag(bytes, start) ? tagEnd(bytes, start) : leafEnd(bytes, start);
}

/**
 * Cuts a file that comes in chunks into records, each a document whose root element is an element that the path
 * matches. It holds one record at a time. What lies between the records is checked by the parser too, and dropped.
 */
export class RecordSplitter {
  private readonly path: RecordPath;
  private readonly stream: TextStream;
  private readonly budget: ExpansionBudget;
  /** Empty before the root element; the document alone after it. */
  private readonly ancestors: Ancestor[] = [];
  private scratch: Tree;
  private stage: 'prolog' | 'content' | 'record' | 'epilog' = 'prolog';
  /** Records from an entity, last first. */
  private ready: SplitRecord[] = [];
  /** Searching it again for each nested element would take quadratic time. */
  private searchedToItsEnd: Window | undefined = undefined;

  constructor(
    path: string,
    origin: StreamOrigin,
    private readonly environment: XmlEnvironment,
    private readonly cutting: Cutting = {},
  ) {
    this.path = new RecordPath(path);
    this.stream = new TextStream(origin, environment);
    this.budget = new ExpansionBudget(environment.limits, 0);
    this.scratch = new Tree(new NameTable(), environment.limits);
  }

  /** The chunk is copied. */
  write(chunk: Uint8Array): void {
    this.stream.write(chunk);
    this.budget.countInput(chunk.length);
  }

  end(): void {
    this.stream.end();
  }

  /** The next record; undefined until more is written, and after the last. After `ResourcePending`, call it again. */
  next(): SplitRecord | undefined {
    const { stream } = this;
    const recordEnd = this.cutting.isTolerant ? ownEndTagEnd : elementEnd;
    while (this.ready.length === 0) {
      const { stage } = this;
      if (stage === 'epilog' && stream.isExhausted) return undefined;
      const end = stream.measure(stage === 'prolog' ? prologEnd : stage === 'record' ? recordEnd : pieceEnd);
      if (end === INCOMPLETE) return undefined;
      if (stage === 'prolog') this.readProlog(stream.piece(end));
      else if (stage === 'record') this.takeRecord(end);
      else this.readPiece(end);
    }
    return this.ready.pop();
  }

  private get parent(): Ancestor {
    return this.ancestors[this.ancestors.length - 1];
  }

  private get shell(): Shell | undefined {
    if (!this.cutting.keepsAncestors || this.ancestors.length < 2) return undefined;
    this.parent.shell ??= shellOf(this.ancestors.slice(1));
    return this.parent.shell;
  }

  private readProlog(text: SourceText): void {
    let dtd: Dtd | undefined;
    this.parse(text, undefined, (scanner, start) => {
      this.stream.at = readProlog(scanner) - start;
      dtd = scanner.dtd;
    });
    this.ancestors.push({
      dtd,
      scope: Scope.EMPTY,
      budget: this.budget,
      state: RecordPath.START,
      startTag: undefined,
      name: '',
    });
    this.stage = 'content';
  }

  private takeRecord(end: number): void {
    const { stream, shell } = this;
    const text = stream.uncheckedPiece(end);
    this.ready.push(recordInText(text, shell ? this.ancestors[0] : this.parent, shell, stream.checkOf(text)));
    this.stream.at = end;
    this.leaveElement();
  }

  private leaveElement(): void {
    this.stage = this.ancestors.length > 1 ? 'content' : 'epilog';
  }

  private readPiece(end: number): void {
    const { stream } = this;
    const {
      at,
      window: { bytes },
    } = stream;
    if (end === at || skipSpace(bytes, at) !== end) {
      const text = stream.piece(end);
      if (this.stage === 'epilog') this.parse(text, undefined, readEpilog);
      else if (end === at || (isTag(bytes, at) && bytes[at + 1] === Byte.Slash)) this.close(text);
      else if (!isTag(bytes, at)) this.readLeaf(text);
      else if (!this.open(text)) return;
    }
    stream.at = end;
  }

  /** Returns false if the element is taken as a whole, and not tag by tag. */
  private open(startTag: SourceText): boolean {
    const { parent, ancestors, path } = this;
    let isEmpty = false;
    const element = this.parse(startTag, parent, (scanner, start) => {
      readStartTag(scanner, start);
      isEmpty = scanner.depth === 0;
    });
    const name = this.scratch.name(element);
    const state = path.enter(parent.state, name);
    const scope = this.scratch.scope(element);
    if (path.isRecord(state)) {
      this.stage = 'record';
      return false;
    }
    if (isEmpty) {
      this.leaveElement();
      return true;
    }
    if (state === 0 && this.skipElement()) return false;
    const { limits } = this.environment;
    if (ancestors.length > limits.elementDepth) throw limitExceeded('elementDepth', limits, placeInText(startTag, 0));
    ancestors.push({ dtd: parent.dtd, budget: parent.budget, scope, state, startTag, name: name.text });
    return true;
  }

  /** Checks in one step an element that can hold no record, if it ends in the window. */
  private skipElement(): boolean {
    const { stream } = this;
    if (stream.window === this.searchedToItsEnd) return false;
    const end = elementEnd(stream.window.bytes, stream.at);
    if (end === INCOMPLETE) {
      this.searchedToItsEnd = stream.window;
      return false;
    }
    this.parse(stream.piece(end), this.parent, readElement);
    stream.at = end;
    this.leaveElement();
    return true;
  }

  /** Reads an end tag, or the end of the file, together with the start tag that it must match. */
  private close(endTag: SourceText): void {
    const { startTag = endTag } = this.parent;
    const { length } = startTag.bytes;
    const locate = (offset: number) =>
      offset < length ? placeInText(startTag, offset) : placeInText(endTag, offset - length);
    const bytes = joinBytes([startTag.bytes, endTag.bytes]);
    this.parse({ ...startTag, bytes, locate }, this.parent, readElement);
    this.ancestors.pop();
    this.leaveElement();
  }

  private readLeaf(text: SourceText): void {
    const { shell } = this;
    const around = shell ? this.ancestors[0] : this.parent;
    const first = this.parse(shell ? inShell(text, shell) : text, around, (scanner, start) => {
      // Like an entity, it may end where a document may not.
      scanner.input = { ...scanner.input, entity: '#content' };
      readContent(scanner, start);
    });
    const { scratch: tree, path } = this;
    const states = new Map([[first - 1, around.state]]);
    for (let node = first; node < tree.count; node++) {
      if (tree.kind(node) !== Kind.Element) continue;
      const state = path.enter(states.get(tree.parent[node]) ?? 0, tree.name(node));
      states.set(node, state);
      if (!path.isRecord(state)) continue;
      this.ready.push(recordInTree(tree, node, text, this.cutting.keepsAncestors));
      node = tree.end[node] - 1;
    }
    this.ready.reverse();
    if (this.ready.length > 0) this.scratch = new Tree(tree.names, tree.limits);
  }

  /** Reads a piece into the scratch tree, in place of the one before, and returns its first node. */
  private parse(
    text: SourceText,
    around: Surroundings | undefined,
    read: (scanner: Scanner, start: number) => void,
  ): number {
    const { environment } = this;
    if (this.scratch.names.weight > HEAVIEST_NAMES) this.scratch = new Tree(new NameTable(), environment.limits);
    this.scratch.clear();
    const budget = new ExpansionBudget(environment.limits, text.bytes.length, this.budget);
    const root = readDocument(this.scratch, text, { environment, budget }, (scanner) => {
      if (around !== undefined) surround(scanner, around);
      read(scanner, scanner.input.fileOffset);
    });
    return root + 1;
  }
}
