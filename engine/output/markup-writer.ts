import { Kind, TypeBits, ValueFlag } from '../tree/kind.js';
import type { Name } from '../tree/names.js';
import type { Tree } from '../tree/tree.js';
import type { OutputBuffer } from './buffer.js';
import { writeCdata } from './cdata.js';
import { Trait } from './dialect.js';
import { ElementWriter } from './element-writer.js';
import { encodedNameOf, encodedText } from './encoded-names.js';
import type { LiteralText, ResultFormat, Writer } from './output.js';
import type { Plan } from './plan.js';

/** Text inside an element with one of these traits is not simply escaped. */
const SPECIAL_TEXT = Trait.RawText | Trait.Cdata | Trait.Unstarted;
const WHITE_SPACE = /^[ \t\r\n]*$/;
/** The most nodes that wait for the first element. */
const LONGEST_PRELUDE = 100_000;

/** The xml, html and xhtml methods. One class serves them all, so that calls from generated code have few targets. */
export class MarkupWriter extends ElementWriter implements Writer {
  /** What came before the first element, which decides the method and is named in the DOCTYPE. */
  private prelude: (() => void)[] | undefined = undefined;
  private preludeHasText = false;
  /** The last node outside all elements. */
  private lastAtTop = Kind.None;
  private hasTextAtTop = false;
  /** The position just after the last CDATA section. */
  protected cdataEnd = -1;

  constructor(
    tree: Tree,
    buffer: OutputBuffer,
    protected readonly plan: Plan,
  ) {
    super(tree, buffer, plan.likelyDialect, plan.serialization);
    this.frame.traits = Trait.Unstarted;
  }

  text(value: string): void {
    if (value === '') return;
    if (this.frame.traits & SPECIAL_TEXT) this.specialText(value, false);
    else {
      this.beforeText();
      this.dialect.text.string(this.buffer, value);
      this.buffer.drain();
    }
  }

  literalText(literal: LiteralText): void {
    if (this.frame.traits & SPECIAL_TEXT || literal.text === '') this.text(literal.text);
    else {
      this.beforeText();
      this.buffer.put(encodedText(literal, this.dialect.text));
      this.buffer.drain();
    }
  }

  textFrom(node: number): void {
    const { type, size, end } = this.tree;
    const kind = type[node] & TypeBits.KindMask;
    if (kind === Kind.Text || kind === Kind.Attribute) this.leafText(node);
    else if (kind > Kind.Element) this.text(this.tree.value(node));
    else {
      for (let inner = node + 1 + size[node], last = end[node]; inner < last; inner++) {
        if (type[inner] === Kind.Text) this.leafText(inner);
      }
    }
  }

  rawText(value: string): void {
    if (value !== '') this.specialText(value, true);
  }

  comment(value: string | undefined): void {
    this.leaf(Kind.Comment, value === undefined ? '' : `<!--${value}-->`);
  }

  instruction(target: string, value: string): void {
    this.leaf(Kind.Instruction, value === '' ? `<?${target}` : `<?${target} ${value}`);
  }

  copy(top: number): void {
    const { tree } = this;
    const { type, size, end, parent } = tree;
    const isRoot = type[top] === Kind.Root;
    const outside = isRoot ? top : parent[top];
    let open = outside;
    for (let node = isRoot ? top + 1 : top, last = end[top]; node < last; node++) {
      for (; open !== parent[node]; open = parent[open]) this.endElement();
      const kind = type[node] & TypeBits.KindMask;
      if (kind === Kind.Element) {
        if (open === outside) this.startOuterCopy(node, tree.scope(node));
        else this.startInnerCopy(node);
        open = node;
        for (const lastAttribute = node + size[node]; node < lastAttribute; ) this.copyOwnAttribute(++node);
      } else if (kind === Kind.Text) {
        if (tree.extra[node] & ValueFlag.Raw) this.rawText(tree.value(node));
        else this.leafText(node);
      } else if (kind === Kind.Comment) this.comment(tree.value(node));
      else if (kind === Kind.Instruction) this.instruction(tree.name(node).local, tree.value(node));
    }
    for (; open !== outside; open = parent[open]) this.endElement();
  }

  finish(): ResultFormat {
    const { buffer, plan, serialization } = this;
    const isEmpty = (this.frame.traits & Trait.Unstarted) !== 0 && this.prelude === undefined;
    if (!isEmpty || serialization.declaresEmptyResult) {
      if (this.frame.traits & Trait.Unstarted) this.begin(undefined);
      if (serialization.endsWithLineFeed(plan.settings, this.dialect, this.hasTextAtTop || isEmpty)) buffer.byte(0x0a);
    }
    buffer.close();
    return plan.format(this.dialect.method);
  }

  protected begin(firstElement: Name | undefined): void {
    const { plan, buffer, prelude } = this;
    const prolog = plan.prolog(firstElement, this.preludeHasText, this.hasTextAtTop);
    this.frame.traits = 0;
    this.dialect = prolog.dialect;
    this.layout = prolog.dialect.layout(buffer, prolog.indent, plan.settings.indentWidth);
    buffer.put(prolog.markup);
    if (prelude === undefined) return;
    this.prelude = undefined;
    for (const write of prelude) write();
  }

  /** The attributes of one element differ from each other, and their prefixes are among its namespaces. */
  private copyOwnAttribute(attribute: number): void {
    const { tree } = this;
    const name = tree.names.all[tree.label[attribute]];
    const encodedName = encodedNameOf(name, this.dialect);
    this.frame.traits |= encodedName.traits & Trait.Watched;
    this.copyAttribute(encodedName, attribute);
  }

  protected beforeText(): void {
    if (this.isOpen) this.closeTag();
    else if (this.frame.depth === 0) this.separateAtTop(Kind.Text);
    this.layout?.text(this.frame);
  }

  protected leafText(leaf: number): void {
    const { tree, buffer } = this;
    if (this.frame.traits & SPECIAL_TEXT || tree.size[leaf] === 0) this.text(tree.value(leaf));
    else {
      this.beforeText();
      this.dialect.text.leaf(buffer, tree, leaf, tree.extra[leaf]);
      buffer.drain();
    }
  }

  protected specialText(value: string, isRaw: boolean): void {
    const { buffer, frame } = this;
    if (frame.traits & Trait.Unstarted) {
      this.hasTextAtTop = true;
      this.preludeHasText ||= !WHITE_SPACE.test(value);
      this.postpone(() => (isRaw ? this.rawText(value) : this.text(value)));
      return;
    }
    this.beforeText();
    if (isRaw && !(frame.traits & Trait.Cdata && this.serialization.cdataHoldsRawText))
      this.dialect.raw.string(buffer, value);
    else if (frame.traits & Trait.RawText) this.dialect.verbatim.string(buffer, value);
    else {
      writeCdata(buffer, this.dialect, value, buffer.position === this.cdataEnd);
      this.cdataEnd = buffer.position;
    }
    buffer.drain();
  }

  protected leaf(kind: Kind, markup: string): void {
    const { buffer, frame, dialect } = this;
    if (frame.traits & Trait.Unstarted) {
      this.postpone(() => this.leaf(kind, markup));
      return;
    }
    if (this.isOpen) this.closeTag();
    else if (frame.depth === 0) this.separateAtTop(kind);
    this.layout?.leaf(frame);
    dialect.verbatim.string(buffer, kind === Kind.Comment ? markup : markup + dialect.instructionEnd);
    buffer.drain();
  }

  private postpone(write: () => void): void {
    this.prelude ??= [];
    const isLong = this.prelude.push(write) > LONGEST_PRELUDE;
    if (isLong || !this.plan.needsFirstElement(this.preludeHasText)) this.begin(undefined);
  }

  protected separateAtTop(kind: Kind): void {
    if (this.lastAtTop === Kind.Comment && this.serialization.breaksAfterComment(this.plan.settings, this.dialect)) {
      this.buffer.byte(0x0a);
    }
    this.lastAtTop = kind;
    if (kind === Kind.Text) this.hasTextAtTop = true;
  }
}
