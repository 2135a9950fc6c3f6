import { Kind, TypeBits } from './kind.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

/** An expanded name as one string: `local`, or `{uri}local`. */
export function expandedName(uri: string, local: string): string {
  return uri === '' ? local : `{${uri}}${local}`;
}

/** A name as it is written, for one kind of node. Names are interned: compare them by identity. */
export class Name {
  /** `prefix:local`, or `local`. */
  readonly text: string;
  /** Whatever the writers have worked out about this name, such as its encoded tags. */
  encoded: unknown = undefined;

  constructor(
    /** The index in `NameTable.all`. */
    readonly label: number,
    /** The same for all names of one kind, namespace and local part, whatever the prefix. */
    readonly type: number,
    readonly prefix: string,
    readonly local: string,
    readonly uri: string,
  ) {
    this.text = prefix === '' ? local : `${prefix}:${local}`;
  }
}

/** V8's one copy of a text, which compares by address and holds no part of a larger string. A key is such a copy. */
function unique(text: string): string {
  if (text === '') return '';
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}

/** Gives names their integers. A table only grows: its owner drops it when `weight` says that it is too large. */
export class NameTable {
  /** By label. Label 0 is the empty name of the nodes that have none. */
  readonly all: Name[] = [new Name(0, Kind.None, '', '', '')];
  /** Roughly the bytes that the table holds. */
  weight = 0;
  /** Whatever the parser keeps to find names by their bytes. */
  parserCache: unknown = undefined;
  /** Namespace, then local part, to every name that has them. */
  private readonly byNamespace = new Map<string, Map<string, Variants>>();
  private expandedCount = 0;

  /** Interns the name of an element, attribute, processing instruction (its target) or namespace node (its prefix). */
  name(kind: Kind, prefix: string, local: string, uri: string): Name {
    const variants = this.variants(local, uri);
    const key = prefix === '' ? kind : `${kind}${prefix}`;
    let name = variants.names.get(key);
    if (name === undefined) {
      name = new Name(
        this.all.length,
        (variants.id << TypeBits.Shift) | kind,
        unique(prefix),
        unique(local),
        unique(uri),
      );
      this.all.push(name);
      variants.names.set(key, name);
      this.weight += 400 + prefix.length + local.length + uri.length;
    }
    return name;
  }

  /** The type of the nodes of this kind and expanded name. */
  type(kind: Kind, local: string, uri: string): number {
    return this.name(kind, '', local, uri).type;
  }

  private variants(local: string, uri: string): Variants {
    let locals = this.byNamespace.get(uri);
    if (locals === undefined) {
      locals = new Map();
      this.byNamespace.set(uri, locals);
    }
    let variants = locals.get(local);
    if (variants === undefined) {
      variants = { id: ++this.expandedCount, names: new Map() };
      locals.set(local, variants);
    }
    return variants;
  }
}

interface Variants {
  id: number;
  /** By kind and prefix. */
  names: Map<number | string, Name>;
}
