import { FEW_ATTRIBUTES } from '../tree/builder.js';
import { Kind, TypeBits } from '../tree/kind.js';
import { type Name, XML_NAMESPACE } from '../tree/names.js';
import { Scope } from '../tree/scope.js';
import type { Tree } from '../tree/tree.js';
import type { OutputBuffer } from './buffer.js';
import { type Dialect, type EncodedName, Trait } from './dialect.js';
import { encodedNameOf, writeAttribute, writeDeclaration } from './encoded-names.js';
import { Frame } from './frame.js';
import { attributeBit } from './literal-tags.js';
import type { Serialization } from './serialization.js';
import { StartTag } from './start-tag.js';

export const NO_NAMES: readonly Name[] = [];

/** The part of the markup writer that fills an open start tag: attributes, namespaces and their fix-up. */
export abstract class TagWriter {
  protected frame = new Frame(undefined);
  protected isOpen = false;
  /** Where the open tag's attributes begin in the buffer. */
  protected declarationsEnd = 0;
  /** The open tag's attributes are these, then the first `attributeCount` of `attributeLabels`. */
  protected literalAttributes = NO_NAMES;
  protected attributeCount = 0;
  protected attributeBits = 0;
  private attributeLabels: number[] = [];
  /** If not 0, the open tag may have attributes of one name, and they are merged when it has this many. */
  private mergeAt = 0;

  constructor(
    protected readonly tree: Tree,
    protected readonly buffer: OutputBuffer,
    protected dialect: Dialect,
    protected readonly serialization: Serialization,
  ) {}

  attribute(name: Name, value: string): boolean {
    if (!this.isOpen) return false;
    const encodedName = encodedNameOf(name.uri === '' ? name : this.withBoundPrefix(name), this.dialect);
    const { buffer } = this;
    const start = buffer.at;
    writeAttribute(buffer, this.frame.encodedName.name, encodedName, value);
    this.noteAttribute(encodedName, start);
    return true;
  }

  attributeFrom(name: Name, node: number): boolean {
    const { tree, buffer } = this;
    const leaf = this.onlyLeaf(node);
    if (leaf === 0 || !this.isOpen) return this.attribute(name, tree.stringValue(node));
    const encodedName = encodedNameOf(name.uri === '' ? name : this.withBoundPrefix(name), this.dialect);
    const start = buffer.at;
    this.copyAttribute(encodedName, leaf);
    this.noteAttribute(encodedName, start);
    return true;
  }

  namespace(prefix: string, uri: string): boolean {
    if (!this.isOpen) return false;
    if (this.frame.scope.lookup(prefix) !== uri && uri !== '' && !this.isTaken(prefix)) this.declare(prefix, uri);
    return true;
  }

  /** Writes an attribute with the value of an attribute or a text node. */
  protected copyAttribute(encodedName: EncodedName, leaf: number): void {
    const { tree, buffer } = this;
    const start = buffer.at;
    buffer.put(encodedName.start);
    const { escaper } = encodedName;
    const isAttribute = (tree.type[leaf] & TypeBits.KindMask) === Kind.Attribute;
    if (escaper?.leaf(buffer, tree, leaf, isAttribute ? tree.extra[leaf] : 0)) buffer.byte(0x22);
    else {
      buffer.at = start;
      writeAttribute(buffer, this.frame.encodedName.name, encodedName, tree.value(leaf));
    }
  }

  protected declare(prefix: string, uri: string): void {
    const { buffer, frame, declarationsEnd } = this;
    const tail = buffer.at;
    frame.scope = new Scope(frame.scope, prefix, uri);
    writeDeclaration(buffer, this.dialect, prefix, uri);
    this.declarationsEnd += buffer.at - tail;
    buffer.moveTail(tail, declarationsEnd, declarationsEnd);
  }

  /** To be called when a tag that is `Trait.Watched` is complete. */
  protected completeTag(): StartTag {
    if (this.mergeAt !== 0) this.mergeAttributes();
    return this.readStartTag();
  }

  private readStartTag(): StartTag {
    const { frame } = this;
    return new StartTag(this.buffer, this.declarationsEnd, frame.scope !== frame.outer?.scope);
  }

  /** The attribute or text node that has the whole string-value of a node; 0 if there is none. */
  private onlyLeaf(node: number): number {
    const { type, size, end } = this.tree;
    const kind = type[node] & TypeBits.KindMask;
    if (kind === Kind.Attribute || kind === Kind.Text) return node;
    const child = node + 1 + size[node];
    return kind === Kind.Element && child + 1 === end[node] && type[child] === Kind.Text ? child : 0;
  }

  /** The attribute has been written from offset `start` on. It takes the place of an earlier one of its name. */
  private noteAttribute({ name, traits }: EncodedName, start: number): void {
    const bit = attributeBit(name);
    if (this.attributeBits & bit && this.replaceAttribute(name, start)) return;
    this.attributeBits |= bit;
    this.attributeLabels[this.attributeCount++] = name.label;
    this.frame.traits |= traits & Trait.Watched;
    if (this.attributeCount === this.mergeAt) this.mergeAttributes();
  }

  private replaceAttribute(name: Name, tail: number): boolean {
    const count = this.literalAttributes.length + this.attributeCount;
    if (count > FEW_ATTRIBUTES) {
      // A search for each of many attributes would take quadratic time.
      this.mergeAt ||= 4 * count;
      this.frame.traits |= Trait.Watched;
      return false;
    }
    const index = this.findAttribute((earlier) => earlier.type === name.type);
    if (index < 0) return false;
    const { start, end } = this.readStartTag().attributes[index];
    this.buffer.moveTail(tail, start, end);
    return true;
  }

  /** Leaves the last attribute of each name, in the place of the first. */
  private mergeAttributes(): void {
    const { all } = this.tree.names;
    const added = this.attributeLabels.slice(0, this.attributeCount).map((label) => all[label]);
    const names = [...this.literalAttributes, ...added];
    const kept = [...new Map(names.map(({ type }, index) => [type, index])).values()];
    if (kept.length < names.length) this.readStartTag().keep(kept);
    this.literalAttributes = NO_NAMES;
    this.attributeLabels = kept.map((index) => names[index].label);
    this.attributeCount = kept.length;
    this.mergeAt = 0;
  }

  private findAttribute(test: (name: Name) => boolean): number {
    const { literalAttributes, attributeLabels } = this;
    const { all } = this.tree.names;
    for (let index = 0; index < this.attributeCount; index++) {
      if (test(all[attributeLabels[index]])) return literalAttributes.length + index;
    }
    return literalAttributes.findIndex(test);
  }

  /** Whether the open tag declares the prefix or has a name that uses it. */
  private isTaken(prefix: string): boolean {
    const { frame } = this;
    if (prefix === frame.encodedName.name.prefix || prefix === 'xml' || prefix === 'xmlns') return true;
    if (frame.scope.lookup(prefix) === undefined) return false;
    if (frame.scope.declaredSince((frame.outer as Frame).scope).some(([declared]) => declared === prefix)) return true;
    return prefix !== '' && this.findAttribute((name) => name.prefix === prefix) >= 0;
  }

  /** The attribute's name, under another prefix if its own is missing or stands for another namespace. */
  private withBoundPrefix(name: Name): Name {
    if (name.prefix !== '' && this.frame.scope.lookup(name.prefix) === name.uri) return name;
    const prefix = name.uri === XML_NAMESPACE ? 'xml' : this.bindPrefix(name);
    return prefix === name.prefix ? name : this.tree.names.name(Kind.Attribute, prefix, name.local, name.uri);
  }

  protected bindPrefix({ prefix: own, uri }: Name): string {
    const { scope } = this.frame;
    const { serialization } = this;
    const wanted = own === '' || own === 'xmlns' ? serialization.missingPrefix : own;
    const isFree = (prefix: string): boolean => scope.lookup(prefix) === undefined;
    let prefix = wanted;
    if (prefix === '' || !(isFree(prefix) || (serialization.rebindsPrefixes && !this.isTaken(prefix)))) {
      const bound = scope.bindings.findLast((binding) => binding[0] !== '' && binding[1] === uri);
      if (bound !== undefined) return bound[0];
      let serial = 1;
      do prefix = serialization.newPrefix(wanted, serial++);
      while (!isFree(prefix));
    }
    if (scope.lookup(prefix) !== uri) this.declare(prefix, uri);
    return prefix;
  }
}
