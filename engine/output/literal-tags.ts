import type { Name } from '../tree/names.js';
import { type Binding, Scope } from '../tree/scope.js';
import { type Packed, packed } from './buffer.js';
import { type Dialect, type EncodedName, Trait } from './dialect.js';
import { encodedNameOf, writeAttribute, writeDeclaration } from './encoded-names.js';
import type { LiteralTag } from './output.js';

/** A literal start tag as it is written in one result scope, without its `>`. */
export interface EncodedTag {
  readonly dialect: Dialect;
  readonly encodedName: EncodedName;
  outer: Scope;
  inner: Scope;
  readonly markup: Packed;
  /** The length of the name and the namespace declarations. */
  readonly declarationsEnd: number;
  /** The attributes in `markup`: the tag's first, up to one that needs its prefix fixed. */
  readonly attributes: readonly Name[];
  /** See `attributeBit`. */
  readonly attributeBits: number;
  /** The element's, with those of the attributes that concern the whole tag. */
  readonly traits: number;
}

/** One of 30 bits for each expanded name. Attributes whose bits differ are not the same. */
export function attributeBit(name: Name): number {
  return 1 << ((name.type >> 3) % 30);
}

/** The scope inside an element of this name that has these namespace nodes. The name wins a conflict. */
export function scopeWith(outer: Scope, name: Name, namespaces: readonly Binding[], dialect: Dialect): Scope {
  let scope = outer;
  for (const [prefix, uri] of namespaces) {
    const isUsable = prefix === name.prefix ? uri === name.uri : uri !== '' || prefix === '';
    const isKept = uri === '' && dialect.keepsEmptyDeclaration && !scope.declaresDefault;
    if (isUsable && (isKept || scope.lookup(prefix) !== uri)) scope = new Scope(scope, prefix, uri);
  }
  return scope.lookup(name.prefix) === name.uri ? scope : new Scope(scope, name.prefix, name.uri);
}

function fitsIn(scope: Scope, { prefix, uri }: Name): boolean {
  return uri === '' || (prefix !== '' && scope.lookup(prefix) === uri);
}

/** Encodes a tag for a scope, and keeps the result in the tag. */
export function encodeTag(tag: LiteralTag, outer: Scope, dialect: Dialect): EncodedTag {
  const inner = scopeWith(outer, tag.name, tag.namespaces, dialect);
  const known = tag.encoded as EncodedTag | undefined;
  const declaresNothing = inner === outer && known?.dialect === dialect && known.inner === known.outer;
  if (declaresNothing && known.attributes.every((name) => fitsIn(inner, name))) {
    known.outer = known.inner = outer;
    return known;
  }
  const encodedName = encodedNameOf(tag.name, dialect);
  const misfit = tag.attributes.findIndex(([name]) => !fitsIn(inner, name));
  const attributes = tag.attributes.slice(0, misfit < 0 ? undefined : misfit).map(([name]) => name);
  const spellings = attributes.map((name) => encodedNameOf(name, dialect));
  let declarationsEnd = 0;
  const markup = packed((buffer) => {
    buffer.put(encodedName.start);
    for (const [prefix, uri] of inner.declaredSince(outer)) writeDeclaration(buffer, dialect, prefix, uri);
    declarationsEnd = buffer.at;
    for (const [index, each] of spellings.entries()) writeAttribute(buffer, tag.name, each, tag.attributes[index][1]);
  });
  const attributeBits = attributes.reduce((bits, name) => bits | attributeBit(name), 0);
  const traits = spellings.reduce((all, each) => all | (each.traits & Trait.Watched), encodedName.traits);
  const encoded = { dialect, encodedName, outer, inner, markup, declarationsEnd, attributes, attributeBits, traits };
  tag.encoded = encoded;
  return encoded;
}
