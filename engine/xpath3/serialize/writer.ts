import { Byte } from '../../base/bytes.js';
import { writeCdata } from '../../output/cdata.js';
import { Trait } from '../../output/dialect.js';
import type { LiteralText, ResultFormat } from '../../output/output.js';
import { Kind } from '../../tree/kind.js';
import type { Name } from '../../tree/names.js';
import { raise } from '../../xdm/errors.js';
import { ResultTagWriter } from './tag-writer.js';
import { LINE_LENGTH } from './xml-layout.js';

/** The xml, html and xhtml methods of Serialization 3.1. */
export class ResultWriter extends ResultTagWriter {
  private hasElement = false;

  override text(value: string): void {
    const { layout, frame } = this;
    if (frame.depth === 0 && /[^ \t\r\n]/.test(value)) this.checkDocument('text outside its elements');
    super.text(layout?.shapesText ? layout.shape(frame, value) : value);
  }

  override literalText(literal: LiteralText): void {
    if (this.frame.depth === 0 || (this.layout?.shapesText && !this.staysAsItIs(literal.text))) this.text(literal.text);
    else super.literalText(literal);
  }

  override textFrom(node: number): void {
    const { tree } = this;
    // Lines are counted from the start of the whole string.
    const hasParts = tree.end[node] > node + 2 + tree.size[node] && tree.kind(node) <= Kind.Element;
    if (hasParts && this.layout?.shapesText) this.text(tree.stringValue(node));
    else super.textFrom(node);
  }

  override finish(): ResultFormat {
    if (this.frame.traits & Trait.Unstarted) this.begin(undefined);
    this.layout?.finish(this.frame);
    return super.finish();
  }

  protected override leafText(leaf: number): void {
    if (this.frame.depth === 0 || (this.layout?.shapesText && !this.leafStaysAsItIs(leaf))) {
      this.text(this.tree.value(leaf));
    } else super.leafText(leaf);
  }

  protected override specialText(value: string, isRaw: boolean): void {
    const { buffer, frame } = this;
    if (frame.traits & Trait.Unstarted) {
      super.specialText(value, isRaw);
      return;
    }
    this.beforeText();
    if (isRaw || !(frame.traits & Trait.Cdata)) this.dialect.unescaped.string(buffer, value);
    else {
      const text = this.plan.expansion?.normalized(value) ?? value;
      writeCdata(buffer, this.dialect.escapers, text, buffer.position === this.cdataEnd);
      this.cdataEnd = buffer.position;
    }
    buffer.drain();
  }

  protected override leaf(kind: Kind, markup: string): void {
    const isHtml = this.dialect.method === 'html' && !(this.frame.traits & Trait.Unstarted);
    if (!isHtml || kind === Kind.Comment) super.leaf(kind, markup);
    else if (markup.includes('>')) raise('SERE0015', 'in HTML, a processing instruction cannot hold ">"');
    else super.leaf(kind, markup.includes(' ') ? markup : `${markup} `);
  }

  protected override separateAtTop(_kind: Kind, element?: Name): void {
    if (element === undefined) return;
    if (this.hasElement) this.checkDocument('several outermost elements');
    else this.writeDoctype(element);
    this.hasElement = true;
  }

  private writeDoctype(root: Name): void {
    const { buffer, dialect, layout, plan } = this;
    const doctype = plan.doctype(dialect, root, layout !== undefined);
    if (doctype === '') return;
    const { doctypeSystem, indent } = plan.parameters;
    if (doctypeSystem && !indent && dialect.method !== 'html') buffer.byte(Byte.LineFeed);
    layout?.doctype(this.frame);
    dialect.verbatim.string(buffer, doctype);
  }

  private checkDocument(fault: string): void {
    const { doctypeSystem, standalone = 'omit' } = this.plan.parameters;
    if (this.dialect.method === 'html' || (!doctypeSystem && standalone === 'omit')) return;
    raise('SEPM0004', `a result with doctype-system or standalone must be a well-formed document, but it has ${fault}`);
  }

  private staysAsItIs(text: string): boolean {
    return this.dialect.method !== 'xml' && text.length <= LINE_LENGTH && !text.includes('\n');
  }

  private leafStaysAsItIs(leaf: number): boolean {
    const { start, size, heap } = this.tree;
    if (this.dialect.method === 'xml' || start[leaf] < 0 || size[leaf] > LINE_LENGTH) return false;
    const { bytes } = heap;
    for (let at = start[leaf], end = at + size[leaf]; at < end; at++) if (bytes[at] === Byte.LineFeed) return false;
    return true;
  }
}
