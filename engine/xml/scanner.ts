import { utf8Text } from '#platform';
import { skipName } from '../base/bytes.js';
import { codePointName, forbiddenCharacter, isCharacter, shown } from '../base/characters.js';
import type { ErrorDetails } from '../base/errors.js';
import type { StripRule } from '../tree/builder.js';
import { Scope } from '../tree/scope.js';
import type { DocumentInfo, Tree } from '../tree/tree.js';
import type { ExpansionBudget } from './budget.js';
import type { AttributeRule } from './dtd/attribute-list.js';
import { Dtd } from './dtd/dtd.js';
import type { XmlEnvironment } from './habits.js';
import type { ScopeChange } from './namespaces.js';
import { malformed, placeInText } from './place.js';
import { type RawName, RawNames } from './raw-names.js';
import { type Fault, warnOnce } from './recovery.js';
import type { SourceText } from './source-text.js';
import { TextRun } from './text-run.js';

/** What a document is read with. */
export interface ReadOptions {
  readonly environment: XmlEnvironment;
  readonly budget: ExpansionBudget;
  /** The documents that led to this one, which must all be allowed to read what it refers to. */
  readonly referrers?: readonly string[];
  readonly strip?: StripRule;
  /** The DTDs that have been read for other files of the same document. */
  readonly dtds?: Map<string, Dtd>;
}

/** The stretch of the heap that is being read: the document or an entity. A zero byte follows it. */
export interface Input {
  /** The file that holds it, or that holds the reference to it, and that file's offset in the heap. */
  readonly file: SourceText;
  readonly fileOffset: number;
  readonly end: number;
  /** The name of the entity; '' for the document. */
  readonly entity: string;
}

/** A default attribute's name, and the index of its value in the tree's strings. */
export interface UsedDefault {
  readonly rawName: RawName;
  readonly valueIndex: number;
}

/** The state of reading one document into a tree. Offsets are in the tree's heap. */
export class Scanner {
  bytes: Uint8Array;
  view: DataView;
  input: Input;
  /** Inside an internal entity, the offset of the reference that stands in a file; otherwise -1. */
  referenceAt = -1;
  /** The start of the tag or reference last reached: the place of an error that comes without one. */
  reached = 0;
  /** Whatever a scanning function has to say besides the offset that it returns: flags, or a code point. */
  found = 0;

  readonly document: DocumentInfo;
  /** The innermost open element, or the root. */
  parent: number;
  depth = 0;
  /** The names of the open elements, by depth. */
  readonly open: RawName[];
  readonly rawNames: RawNames;
  lastStartTag: RawName;
  readonly run: TextRun;
  dtd: Dtd | undefined = undefined;
  defaults: Map<AttributeRule, UsedDefault> | undefined = undefined;

  scope = Scope.EMPTY;
  scopeIndex = 0;
  /** What was in scope before the first tag. */
  outerScope = Scope.EMPTY;
  /** The bindings of `scope` that are not those of `outerScope`, for look-ups in constant time. */
  bindings: Map<string, string | undefined> | undefined = undefined;
  /** The innermost open element that declares a namespace or sets xml:space, and how to undo that. */
  changedAt = 0;
  change: ScopeChange | undefined = undefined;
  /** Whether there is a strip rule, and xml:space lets it apply. */
  stripping: boolean;
  /** The strip rule's answers, by label. */
  stripped: Map<number, boolean> | undefined = undefined;
  private warned: Set<string> | undefined = undefined;

  constructor(
    readonly tree: Tree,
    file: SourceText,
    readonly options: ReadOptions,
  ) {
    this.bytes = tree.heap.bytes;
    this.view = tree.heap.view;
    this.input = this.loadFile(file, '');
    this.reached = this.input.fileOffset;
    this.document = tree.addDocument(file.uri);
    this.parent = this.document.root;
    this.rawNames = RawNames.of(tree.names);
    this.lastStartTag = this.rawNames.none;
    this.open = [this.rawNames.none];
    this.run = new TextRun(tree);
    this.stripping = options.strip !== undefined;
  }

  useDtd(declared: Dtd): void {
    this.dtd = new Dtd(declared.declaration, this.options.environment, this.options.budget, declared);
    this.document.unparsedEntities = declared.unparsedEntities;
  }

  /** Copies text to the heap, where it may be rewritten, and returns its offset. */
  load(text: Uint8Array): number {
    const { heap } = this.tree;
    const offset = heap.allocate(text.length + 1);
    this.bytes = heap.bytes;
    this.view = heap.view;
    this.bytes.set(text, offset);
    this.bytes[offset + text.length] = 0;
    return offset;
  }

  loadFile(file: SourceText, entity: string): Input {
    const offset = this.load(file.bytes);
    this.tree.segments.push({ offset, uri: file.uri, original: file.bytes });
    return { file, fileOffset: offset, end: offset + file.bytes.length, entity };
  }

  /** Sizes the tree for the input after `at` from the density of nodes so far. Unwritten memory costs nothing. */
  makeRoom(at: number, atLeast: number): void {
    const { tree, input } = this;
    const density = input.entity === '' ? (tree.count + atLeast - this.document.root) / (at - input.fileOffset) : 0;
    const estimate = Math.min(0.4, Math.max(1 / 16, 1.5 * density)) * (input.end - at);
    tree.reserve(Math.ceil(Math.min(estimate, tree.limits.nodes)) + atLeast);
  }

  slice(start: number, end: number): string {
    return utf8Text(this.bytes, start, end);
  }

  /** For messages. */
  nameAt(at: number): string {
    return shown(this.slice(at, skipName(this.bytes, at)));
  }

  place(at = this.reached): ErrorDetails {
    const { file, fileOffset } = this.input;
    return placeInText(file, (this.referenceAt < 0 ? at : this.referenceAt) - fileOffset);
  }

  fail(message: string, at: number, hint?: string): never {
    const inside = this.referenceAt < 0 ? '' : `, in the text of &${shown(this.input.entity)};`;
    throw malformed(message + inside, this.place(at), hint);
  }

  /** Fails, unless the habits are to read past such a fault. */
  recover(fault: Fault, message: string, at: number, hint?: string): void {
    const { environment } = this.options;
    if (!environment.habits.recovery[fault]) this.fail(message, at, hint);
    this.warned ??= new Set();
    warnOnce(this.warned, environment, message, { place: () => this.place(at) });
  }

  /** Fails with what was expected at `at` and what is there. */
  expected(what: string, at: number, hint?: string): never {
    if (at >= this.input.end) this.fail(`expected ${what}, but the input ends`, this.input.end);
    const code = this.slice(at, at + 4).codePointAt(0) ?? 0;
    if (!isCharacter(code)) this.fail(forbiddenCharacter(code), at);
    const character = String.fromCodePoint(code);
    const visible = /[\p{C}\p{Z}]/u.test(character) ? codePointName(code) : `"${character}"`;
    this.fail(`expected ${what}, but found ${code <= 32 ? 'white space' : visible}`, at, hint);
  }
}
