import { Kind } from '../tree/kind.js';
import { expandedName, type Name } from '../tree/names.js';
import { type Binding, Scope } from '../tree/scope.js';
import { ContentType } from './content-type.js';
import { type EncodedName, Trait } from './dialect.js';
import { encodedNameOf, writeDeclaration } from './encoded-names.js';
import { Frame } from './frame.js';
import type { Layout } from './layout.js';
import { type EncodedTag, encodeTag, scopeWith } from './literal-tags.js';
import type { LiteralTag } from './output.js';
import type { Plan } from './plan.js';
import { NO_NAMES, TagWriter } from './tag-writer.js';

/** The part of the markup writer that starts and ends elements. */
export abstract class ElementWriter extends TagWriter {
  protected layout: Layout | undefined = undefined;
  protected abstract readonly plan: Plan;
  private contentType: ContentType | undefined = undefined;
  /** Every namespace of the first scope, a source's, is known to be in the second, the result's. */
  private copiedScope = Scope.EMPTY;
  private copiedInto = Scope.EMPTY;

  /** Writes the prolog. It settles the dialect. */
  protected abstract begin(firstElement: Name | undefined): void;
  /** Called before a node outside all elements. */
  protected abstract separateAtTop(kind: Kind, element?: Name): void;

  startElement(name: Name): void {
    this.openTag(name);
    this.bindOwnPrefix(name);
  }

  startLiteral(tag: LiteralTag): void {
    const parent = this.beforeElement(tag.name);
    const { buffer, dialect } = this;
    let encoded = tag.encoded as EncodedTag | undefined;
    if (encoded === undefined || encoded.outer !== parent.scope || encoded.dialect !== dialect) {
      encoded = encodeTag(tag, parent.scope, dialect);
    }
    this.push(parent, encoded.encodedName, encoded.inner, encoded.traits);
    this.declarationsEnd = buffer.at + encoded.declarationsEnd;
    buffer.put(encoded.markup);
    const { attributes } = encoded;
    this.literalAttributes = attributes;
    this.attributeBits = encoded.attributeBits;
    for (let index = attributes.length; index < tag.attributes.length; index++) {
      this.attribute(tag.attributes[index][0], tag.attributes[index][1]);
    }
  }

  startCopy(element: number): void {
    const { tree } = this;
    if (this.serialization.copiesOwnNamespacesOnly) this.startInnerCopy(element);
    else this.startOuterCopy(element, tree.scopes[tree.extra[element]]);
  }

  endElement(): void {
    const { frame, buffer } = this;
    if (frame.traits & Trait.Watched) this.endWatched();
    if (this.isOpen) {
      this.isOpen = false;
      buffer.put(frame.encodedName.emptyEnd);
    } else {
      this.layout?.end(frame);
      buffer.put(frame.encodedName.end);
    }
    this.frame = frame.outer as Frame;
    buffer.drain();
  }

  /** Starts a copy of an element, with all its namespace nodes. */
  protected startOuterCopy(element: number, scope: Scope): void {
    const { tree } = this;
    const name = tree.names.all[tree.label[element]];
    const frame = this.openTag(name);
    if (scope !== this.copiedScope || frame.scope !== this.copiedInto) {
      this.declareAll(name, this.serialization.namespacesOf(tree, element, frame.scope));
      scope.noteCopy(frame.scope);
      this.copiedScope = scope;
      this.copiedInto = frame.scope;
    } else this.bindOwnPrefix(name);
  }

  /** Starts a copy of an element, with only the namespaces that it declares itself. */
  protected startInnerCopy(element: number): void {
    const { tree } = this;
    const name = tree.names.all[tree.label[element]];
    const parent = tree.parent[element];
    this.openTag(name);
    if (tree.extra[element] === tree.extra[parent]) this.bindOwnPrefix(name);
    else this.declareAll(name, tree.scope(element).declaredSince(tree.scope(parent)));
  }

  protected closeTag(): void {
    if (this.frame.traits & Trait.Watched) this.inspectTag();
    this.isOpen = false;
    this.buffer.byte(0x3e);
  }

  private beforeElement(name: Name): Frame {
    if (this.isOpen) this.closeTag();
    else if (this.frame.depth === 0) {
      if (this.frame.traits & Trait.Unstarted) this.begin(name);
      this.separateAtTop(Kind.Element, name);
    }
    return this.frame;
  }

  private openTag(name: Name): Frame {
    const parent = this.beforeElement(name);
    const { buffer } = this;
    const encodedName = encodedNameOf(name, this.dialect);
    const frame = this.push(parent, encodedName, parent.scope, encodedName.traits);
    buffer.put(encodedName.start);
    this.declarationsEnd = buffer.at;
    this.literalAttributes = NO_NAMES;
    this.attributeBits = 0;
    return frame;
  }

  private push(parent: Frame, encodedName: EncodedName, scope: Scope, traits: number): Frame {
    const frame = parent.inner ?? this.deepen(parent);
    frame.encodedName = encodedName;
    frame.scope = scope;
    frame.traits = this.plan.cdataElements === undefined ? traits : traits | this.cdataTrait(encodedName.name);
    this.layout?.element(parent, frame);
    this.frame = frame;
    this.isOpen = true;
    this.attributeCount = 0;
    return frame;
  }

  private deepen(parent: Frame): Frame {
    this.buffer.drain();
    parent.inner = new Frame(parent);
    return parent.inner;
  }

  private cdataTrait({ uri, local }: Name): number {
    return this.dialect.method !== 'html' && this.plan.cdataElements?.has(expandedName(uri, local)) ? Trait.Cdata : 0;
  }

  private bindOwnPrefix({ prefix, uri }: Name): void {
    const { scope } = this.frame;
    if ((scope.prefix === prefix ? scope.uri : scope.lookup(prefix)) !== uri) this.declare(prefix, uri);
  }

  private declareAll(name: Name, namespaces: readonly Binding[]): void {
    const { frame, buffer } = this;
    const outer = frame.scope;
    frame.scope = scopeWith(outer, name, namespaces, this.dialect);
    if (frame.scope === outer) return;
    for (const [prefix, uri] of frame.scope.declaredSince(outer)) writeDeclaration(buffer, this.dialect, prefix, uri);
    this.declarationsEnd = buffer.at;
  }

  /** The open tag is complete, and has an element or an attribute that matters to the serialization. */
  private inspectTag(): void {
    const { frame, dialect } = this;
    const tag = this.completeTag();
    if (this.serialization.obeysXmlSpace && tag.find('xml:space')?.value === 'preserve') {
      frame.traits |= Trait.Preformatted;
    }
    if (dialect.metaEnd !== undefined) {
      this.contentType ??= new ContentType(this.buffer, dialect, this.plan);
      this.contentType.inspect(frame, tag);
    }
    dialect.amend?.(tag, frame.encodedName.name);
  }

  private endWatched(): void {
    const { frame } = this;
    if (this.isOpen) this.inspectTag();
    if (!this.contentType?.isDueIn(frame)) return;
    if (this.isOpen) this.buffer.byte(0x3e);
    this.isOpen = false;
    this.contentType.add(frame, this.layout);
  }
}
