import { utf8Bytes } from '#platform';
import { percentEscapes } from '../base/bytes.js';
import { XsltError } from '../base/errors.js';
import { DEFAULT_LIMITS } from '../base/limits.js';
import type { Resource } from '../base/resource.js';
import { XML_NAMESPACE } from '../tree/names.js';
import { Tree } from '../tree/tree.js';
import { attributeOf, childElements } from './elements.js';
import { STANDARD_XML_HABITS, type XmlEnvironment } from './habits.js';
import { parseXml } from './parse.js';

const CATALOG_NAMESPACE = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

/** For each kind of entry, the attribute that is matched and the one that holds the target. */
const ENTRY_ATTRIBUTES = {
  public: ['publicId', 'uri'],
  delegatePublic: ['publicIdStartString', 'catalog'],
  system: ['systemId', 'uri'],
  rewriteSystem: ['systemIdStartString', 'rewritePrefix'],
  systemSuffix: ['systemIdSuffix', 'uri'],
  delegateSystem: ['systemIdStartString', 'catalog'],
  uri: ['name', 'uri'],
  rewriteURI: ['uriStartString', 'rewritePrefix'],
  uriSuffix: ['uriSuffix', 'uri'],
  delegateURI: ['uriStartString', 'catalog'],
  nextCatalog: ['catalog', 'catalog'],
} as const;

export type EntryKind = keyof typeof ENTRY_ATTRIBUTES;

export interface CatalogEntry {
  readonly kind: EntryKind;
  /** Normalized. */
  readonly key: string;
  /** As written, and what it is relative to. */
  readonly target: string;
  readonly base: string;
  readonly prefersPublic: boolean;
}

/** XML Catalogs 1.1, section 6.2. */
export function normalizePublicId(id: string): string {
  return id.replace(/[ \t\r\n]+/g, ' ').trim();
}

/** Section 6.3. */
export function normalizeUri(uri: string): string {
  return uri.replace(/[^!-~]+|["<>\\^`{|}]/g, (text) => percentEscapes(utf8Bytes(text)));
}

export function absolute(reference: string, base: string): string {
  return URL.canParse(reference, base) ? new URL(reference, base).href : reference;
}

/** A catalog reads nothing but itself: not even its DTD, which would need a catalog. */
const ISOLATED: XmlEnvironment = {
  loader: {
    load({ href }) {
      throw new XsltError('ACCESS_DENIED', `a catalog cannot use the entity ${href}`);
    },
  },
  limits: DEFAULT_LIMITS,
  habits: STANDARD_XML_HABITS,
  parse: { skipExternalDtd: true },
  report() {},
};

/** The entries of one catalog file, in order. Elements in other namespaces are ignored with all that they hold. */
export function readCatalogFile(resource: Resource): CatalogEntry[] {
  const tree = new Tree();
  const entries: CatalogEntry[] = [];
  const pending = childElements(tree, parseXml(tree, resource, ISOLATED)).map((element) => ({
    element,
    outerBase: resource.uri,
    outerPrefer: 'public',
  }));
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { element, outerBase, outerPrefer } = next;
    const { uri, local } = tree.name(element);
    if (uri !== CATALOG_NAMESPACE) continue;
    const xmlBase = attributeOf(tree, element, 'base', XML_NAMESPACE);
    const base = xmlBase === undefined ? outerBase : absolute(xmlBase, outerBase);
    if (local === 'catalog' || local === 'group') {
      const prefer = attributeOf(tree, element, 'prefer') ?? outerPrefer;
      for (const child of childElements(tree, element).reverse()) {
        pending.push({ element: child, outerBase: base, outerPrefer: prefer });
      }
    } else if (Object.hasOwn(ENTRY_ATTRIBUTES, local)) {
      const kind = local as EntryKind;
      const [written, target] = ENTRY_ATTRIBUTES[kind].map((name) => attributeOf(tree, element, name));
      if (written === undefined || target === undefined) continue;
      const key = kind === 'public' || kind === 'delegatePublic' ? normalizePublicId(written) : normalizeUri(written);
      entries.push({ kind, key, target, base, prefersPublic: outerPrefer !== 'system' });
    }
  }
  return entries;
}
