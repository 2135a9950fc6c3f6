import { utf8Bytes } from '#platform';
import { baseUriOf, type DocumentSource, Kind, originOf, placeOf, Tree, xmlSource } from '../../engine/documents.js';
import { limitExceeded, type Place, XsltError } from '../../engine/host.js';
import { invalidSchema, type SchemaEnvironment, XML_NAMESPACE } from '../../engine/schemas.js';
import { RELAX_NG, XML_SCHEMA } from './namespaces.js';
import { plainText } from './plain-text.js';

/** The attribute that names another file, by the element that has it. */
const REFERENCES = new Map<string, string>([
  ...['import', 'include', 'redefine'].map((name) => [`${XML_SCHEMA} ${name}`, 'schemaLocation'] as const),
  ...['include', 'externalRef'].map((name) => [`${RELAX_NG} ${name}`, 'href'] as const),
]);

const ONLY_IN_XSD_11 = {
  element: /^(assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/,
  attribute: /^(notNamespace|notQName|defaultAttributes|defaultAttributesApply|inheritable|xpathDefaultNamespace)$/,
  type: /^(?:(.*):)?(dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType)$/,
};

const MOST_FILES = 10_000;

/** All the files of an XML Schema or a RELAX NG grammar, read through our loader, under names that lead nowhere else. */
export class GrammarFiles {
  readonly texts = new Map<string, Uint8Array>();
  readonly main: string;
  /** Imports that could not be read. They matter only if libxml2 asks for them. */
  readonly failures = new Map<string, XsltError>();
  private readonly tree: Tree;
  private readonly names = new Map<string, string>();
  private readonly files = new Map<string, { readonly uri: string; elements: readonly number[] }>();

  constructor(
    source: DocumentSource,
    private readonly environment: SchemaEnvironment,
  ) {
    this.tree = new Tree(undefined, environment.limits);
    const pending: [string, DocumentSource][] = [];
    this.main = this.nameOf(source, pending);
    for (const [name, each] of pending) {
      const root = each.read(this.tree, environment);
      const { text, elements } = plainText(this.tree, root, (attribute) => this.valueOf(attribute, pending));
      this.texts.set(name, utf8Bytes(text));
      this.files.set(name, { uri: each.uri, elements });
    }
  }

  /** The place of the element that libxml2 has on a line of a file. */
  place(file: string, line: number): Place {
    const { uri, elements } = this.files.get(file) ?? (this.files.get(this.main) as { uri: string; elements: [] });
    const element = this.files.has(file) ? elements[line - 2] : undefined;
    return element === undefined ? { uri: uri || undefined } : placeOf(this.tree, element);
  }

  /** A message with the real addresses in it. */
  restore(text: string): string {
    return text.replace(/schema:\/\d+/g, (name) => this.files.get(name)?.uri ?? name);
  }

  /** The error for a feature of XML Schema 1.1, if there is one. */
  laterFeature(): XsltError | undefined {
    const { tree } = this;
    for (let node = 1; node < tree.count; node++) {
      const { uri, local, text } = tree.name(node);
      const isElement = tree.kind(node) === Kind.Element;
      const element = isElement ? node : tree.parent[node];
      if (tree.name(element).uri !== XML_SCHEMA) continue;
      const isAttribute = tree.kind(node) === Kind.Attribute && uri === '';
      const [type, prefix = ''] = (isAttribute && ONLY_IN_XSD_11.type.exec(tree.value(node))) || [];
      const feature =
        (isElement && ONLY_IN_XSD_11.element.test(local) && text) ||
        (isAttribute && ONLY_IN_XSD_11.attribute.test(local) && `the attribute "${text}"`) ||
        (type && tree.scope(element).lookup(prefix) === XML_SCHEMA && `the type ${type}`);
      if (!feature) continue;
      const hint = 'XML Schema 1.0 is supported; write assertions as Schematron rules';
      return invalidSchema(`${feature} belongs to XSD 1.1, which is not supported`, { ...placeOf(tree, node), hint });
    }
    return undefined;
  }

  private nameOf(source: DocumentSource, pending: [string, DocumentSource][]): string {
    if (!this.names.has(source.uri)) {
      if (pending.length >= MOST_FILES) throw limitExceeded('importDepth', this.environment.limits);
      const name = `schema:/${pending.length}`;
      this.names.set(source.uri, name);
      pending.push([name, source]);
    }
    return this.names.get(source.uri) as string;
  }

  private valueOf(attribute: number, pending: [string, DocumentSource][]): string | undefined {
    const { tree } = this;
    const element = tree.parent[attribute];
    const [own, { uri, local }] = [tree.name(attribute), tree.name(element)];
    if (own.uri === XML_NAMESPACE && own.local === 'base') return undefined;
    if (REFERENCES.get(`${uri} ${local}`) !== own.text) return tree.value(attribute);
    const href = tree.value(attribute).trim();
    try {
      const [base, referrers] = [baseUriOf(tree, element), [originOf(tree, element)]];
      const resource = this.environment.loader.load({ href, base, referrers, purpose: 'stylesheet' });
      return this.nameOf(xmlSource(resource), pending);
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      if (error.line === undefined) Object.assign(error, placeOf(tree, element));
      if (local !== 'import' || error.code === 'LIMIT_EXCEEDED') throw error;
      const name = `missing:/${this.failures.size}`;
      this.failures.set(name, error);
      return name;
    }
  }
}
