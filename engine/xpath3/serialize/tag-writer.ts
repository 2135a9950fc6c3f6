import { latin1Text, utf8Bytes } from '#platform';
import { Trait } from '../../output/dialect.js';
import { encodedNameOf, NOTHING, writeDeclaration } from '../../output/encoded-names.js';
import type { Frame } from '../../output/frame.js';
import { MarkupWriter } from '../../output/markup-writer.js';
import type { StartTag } from '../../output/start-tag.js';
import { Kind } from '../../tree/kind.js';
import type { Name } from '../../tree/names.js';
import { type Binding, Scope } from '../../tree/scope.js';
import { compareCodepoints } from '../../xdm/collation.js';
import type { HtmlDialect, ResultDialect } from './dialects.js';
import { UNPREFIXED_NAMESPACES } from './html-vocabulary.js';
import type { ResultPlan } from './plan.js';
import type { ResultLayout } from './xml-layout.js';

const usesPrefix = ({ attributes }: StartTag, prefix: string): boolean =>
  attributes.some(({ name }) => name.startsWith(latin1Text(utf8Bytes(`${prefix}:`))));

/** The part of the result writer that puts the last touches to start tags. */
export abstract class ResultTagWriter extends MarkupWriter {
  declare protected dialect: ResultDialect;
  declare protected layout: ResultLayout | undefined;
  declare protected readonly plan: ResultPlan;
  /** The depth of the page's head while it is open: 0 before, and -1 after. */
  private headDepth = 0;
  /** The dialect to go back to at the end of the open script. */
  private outsideScript: { readonly dialect: ResultDialect; readonly script: Frame } | undefined = undefined;

  override endElement(): void {
    const { frame } = this;
    if (this.isOpen) {
      if (frame.traits & Trait.Watched) this.closeWatchedTag(true);
      else this.arrangeTag(frame);
    }
    if (frame.depth === this.headDepth) this.headDepth = -1;
    if (frame === this.outsideScript?.script) {
      this.dialect = this.outsideScript.dialect;
      this.outsideScript = undefined;
    }
    super.endElement();
  }

  /** In XSLT 3.0 a namespace node keeps its prefix, and the element takes another (section 5.7.3). */
  override namespace(prefix: string, uri: string): boolean {
    if (!this.isOpen) return false;
    const { frame } = this;
    const { name } = frame.encodedName;
    const conflicts = prefix === name.prefix && uri !== name.uri && name.uri !== '';
    if (!conflicts || usesPrefix(this.completeTag(), prefix)) return super.namespace(prefix, uri);
    const other = this.freePrefix(prefix || 'ns', 0);
    this.redeclare(this.renamed(name, other), [prefix, uri], [other, name.uri]);
    return true;
  }

  protected override closeTag(): void {
    if (this.frame.traits & Trait.Watched) this.closeWatchedTag(false);
    else {
      this.arrangeTag(this.frame);
      super.closeTag();
    }
  }

  protected override startInnerCopy(element: number): void {
    super.startInnerCopy(element);
    if (!this.plan.parameters.undeclarePrefixes || this.dialect.method === 'html') return;
    const own = this.tree.scope(element);
    for (const [prefix] of this.tree.scope(this.tree.parent[element]).bindings) {
      if (prefix !== '' && !own.lookup(prefix)) this.declare(prefix, '');
    }
  }

  protected override bindPrefix({ prefix: own, uri }: Name): string {
    const { scope } = this.frame;
    const bound = own === '' ? scope.bindings.find((binding) => binding[0] !== '' && binding[1] === uri) : undefined;
    if (bound !== undefined) return bound[0];
    const wanted = own === '' || own === 'xmlns' ? 'ns0' : own;
    const serial = this.literalAttributes.length + this.attributeCount + 1;
    const prefix = scope.lookup(wanted) ? this.freePrefix(wanted, serial) : wanted;
    this.declare(prefix, uri);
    return prefix;
  }

  private freePrefix(stem: string, first: number): string {
    let serial = first;
    while (this.frame.scope.lookup(`${stem}_${serial}`)) serial++;
    return `${stem}_${serial}`;
  }

  private renamed({ local, uri }: Name, prefix: string): Name {
    return this.tree.names.name(Kind.Element, prefix, local, uri);
  }

  private arrangeTag(frame: Frame): void {
    const outer = (frame.outer as Frame).scope;
    if (frame.scope !== outer && (frame.scope.outer !== outer || this.isLeftOut(frame.scope.prefix, frame.scope.uri))) {
      this.rewriteDeclarations(frame.encodedName.name, frame.scope);
    }
    this.layout?.tag(frame, this.declarationsEnd);
  }

  /** HTML5's prefix normalization (Serialization 3.1, section 6). The binding stays in the frame's scope. */
  private isLeftOut(prefix: string, uri: string): boolean {
    return this.dialect.isVersion5 && prefix !== '' && UNPREFIXED_NAMESPACES.has(uri);
  }

  /** Gives the open element another name and further bindings, and leaves its declarations as the scope has them. */
  private redeclare(name: Name, ...bindings: Binding[]): void {
    const { frame } = this;
    const outer = (frame.outer as Frame).scope;
    const all = [...new Map([...frame.scope.declaredSince(outer), ...bindings])];
    const changes = all.filter(([prefix, uri]) => outer.lookup(prefix) !== uri);
    this.replaceOpening(name, changes);
    frame.scope = changes.reduce((scope, [prefix, uri]) => new Scope(scope, prefix, uri), outer);
  }

  /** Writes the declarations in the order of their prefixes. `needed` are written even if HTML5 has no use for them. */
  private rewriteDeclarations(name: Name, scope: Scope, needed: readonly Binding[] = []): void {
    const outer = (this.frame.outer as Frame).scope;
    const declared = [...new Map(scope.declaredSince(outer))];
    const kept = declared.filter(([prefix, uri]) => outer.lookup(prefix) !== uri && !this.isLeftOut(prefix, uri));
    const sorted = [...kept, ...needed].sort(([left], [right]) => compareCodepoints(left, right));
    this.replaceOpening(name, sorted);
    this.frame.scope = scope;
  }

  /** Replaces what stands before the attributes, which must so far be just what the frame says. */
  private replaceOpening(name: Name, declarations: readonly Binding[]): void {
    const { buffer, frame, dialect } = this;
    const tail = buffer.at;
    const write = (bindings: readonly Binding[]): number => {
      buffer.at = tail;
      buffer.put(frame.encodedName.start);
      for (const [prefix, uri] of bindings) writeDeclaration(buffer, dialect, prefix, uri);
      return buffer.at - tail;
    };
    const start = this.declarationsEnd - write(frame.scope.declaredSince((frame.outer as Frame).scope));
    frame.encodedName = encodedNameOf(name, dialect);
    const size = write(declarations);
    buffer.moveTail(tail, start, this.declarationsEnd);
    this.declarationsEnd = start + size;
  }

  /** Closes the tag, unless the element is `ending` and has nothing added to it. */
  private closeWatchedTag(isEnding: boolean): void {
    const { frame, dialect } = this;
    const { name } = frame.encodedName;
    const tag = this.completeTag();
    frame.traits &= ~Trait.Watched;
    if (frame.depth === this.headDepth + 1 && this.headDepth > 0 && dialect.isPagePart(name, 'meta')) {
      const isContentType = tag.find('http-equiv')?.value.trim().toLowerCase() === 'content-type';
      if (isContentType || tag.find('charset')) {
        this.dropTag();
        return;
      }
    }
    if (dialect.method === 'xml' && tag.find('xml:space')?.value.trim() === 'preserve') {
      frame.traits |= Trait.Preformatted;
    }
    if (dialect.isVersion5) this.normalizePrefixes(tag);
    else this.arrangeTag(frame);
    const isHead = this.headDepth === 0 && dialect.isPagePart(name, 'head');
    const addsMeta = isHead && this.plan.parameters.includeContentType !== false;
    if (isEnding && !addsMeta) return;
    super.closeTag();
    if (addsMeta) this.addMeta();
    else if (frame.traits & Trait.RawText && this.outsideScript === undefined) {
      this.outsideScript = { dialect, script: frame };
      this.dialect = (dialect as HtmlDialect).withinScript;
    }
  }

  private normalizePrefixes(tag: StartTag): void {
    const { scope, encodedName } = this.frame;
    const { name } = encodedName;
    const needed = scope.bindings.filter(([prefix, uri]) => this.isLeftOut(prefix, uri) && usesPrefix(tag, prefix));
    const losesPrefix = this.isLeftOut(name.prefix, name.uri);
    const before = scope.lookup('') as string;
    const after = losesPrefix ? name.uri : name.prefix !== '' && UNPREFIXED_NAMESPACES.has(before) ? '' : before;
    const inner = after === before ? scope : new Scope(scope, '', after);
    this.rewriteDeclarations(losesPrefix ? this.renamed(name, '') : name, inner, needed);
  }

  /** Removes the open element's tags. */
  private dropTag(): void {
    const { frame, buffer } = this;
    const outer = frame.outer as Frame;
    buffer.at = this.declarationsEnd;
    this.replaceOpening(frame.encodedName.name, []);
    buffer.at -= frame.encodedName.start.length;
    this.layout?.retract(outer);
    frame.scope = outer.scope;
    frame.encodedName = { ...frame.encodedName, end: NOTHING };
    this.isOpen = false;
  }

  private addMeta(): void {
    const { frame, plan } = this;
    const { names } = this.tree;
    const { prefix, uri } = frame.encodedName.name;
    this.startElement(names.name(Kind.Element, prefix, 'meta', uri));
    this.attribute(names.name(Kind.Attribute, '', 'http-equiv', ''), 'Content-Type');
    const content = `${plan.parameters.mediaType ?? 'text/html'}; charset=${plan.encoding}`;
    this.attribute(names.name(Kind.Attribute, '', 'content', ''), content);
    this.frame.traits &= ~Trait.Watched;
    this.endElement();
    this.headDepth = frame.depth;
  }
}
