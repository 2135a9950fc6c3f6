import { utf8Bytes } from '#platform';
import { type DocumentSource, Kind, type Tree } from '../../engine/documents.js';
import { type Resource, XsltError } from '../../engine/host.js';
import { escapeValue } from '../../engine/schematron/svrl.js';
import { pseudoAttributes } from '../../engine/xml/stylesheet-instruction.js';
import type { Call } from '../sources/call.js';
import { attributeValue, childrenOf, readQuietly } from '../sources/inspect.js';
import { type OpenedSource, openResource } from '../sources/source.js';
import { XML_SCHEMA } from './namespaces.js';

export interface NamedSchema {
  readonly main: OpenedSource;
  readonly phase?: string;
}

type Load = (href: string) => Resource;

/** The schemas of xsi:schemaLocation describe one document together, so several are imported into one. */
function locatedSchema(tree: Tree, root: number, uri: string, load: Load): Resource | undefined {
  const locations = new Map<string, string>();
  for (let node = root; node < tree.end[root]; node++) {
    if (tree.kind(node) !== Kind.Element) continue;
    const hint = (name: string): string | undefined =>
      attributeValue(tree, node, name, `${XML_SCHEMA}-instance`)?.trim();
    const pairs = [
      ...(hint('schemaLocation') ?? '').matchAll(/(\S+)\s+(\S+)/g),
      ['', '', hint('noNamespaceSchemaLocation')],
    ];
    for (const [, namespace = '', href] of pairs) if (href && !locations.has(namespace)) locations.set(namespace, href);
  }
  if (locations.size <= 1) return [...locations.values()].map(load)[0];
  const parts = [...locations].map(
    ([namespace, href]) =>
      `<${namespace === '' ? 'include' : `import namespace="${escapeValue(namespace)}"`} schemaLocation="${escapeValue(href)}"/>`,
  );
  return { uri, bytes: utf8Bytes(`<schema xmlns="${XML_SCHEMA}">${parts.join('')}</schema>`) };
}

/** The schemas that a document names, read with the document's own rights. */
export function schemasNamedBy(document: DocumentSource, call: Call): NamedSchema[] {
  const { uri } = document;
  const { tree, root } = readQuietly(document, call);
  call.phase = 'stylesheet';
  const load: Load = (href) => call.loader.load({ href, base: uri, referrers: [uri], purpose: 'stylesheet' });
  const open = (resource: Resource): OpenedSource =>
    openResource(resource, 'xml', 'stylesheet', call, resource.uri === uri || !/^(file|https?):/.test(resource.uri));
  const models = childrenOf(tree, root)
    .filter((node) => tree.kind(node) === Kind.Instruction && tree.name(node).local === 'xml-model')
    .map((node) => pseudoAttributes(tree.value(node)))
    .filter((model) => model.has('href') && !model.get('group'));
  const byAddress = new Map(models.map((model) => [`${model.get('href')} ${model.get('phase')}`, model]));
  const named = [...byAddress.values()].map((model) => ({
    main: open(load((model.get('href') as string).trim())),
    phase: model.get('phase'),
  }));
  if (named.length > 0) return named;
  const located = locatedSchema(tree, root, uri, load);
  if (located !== undefined) return [{ main: open(located) }];
  throw new XsltError('NO_SCHEMA', 'no schema was given, and the document names none', {
    uri: uri || undefined,
    hint: 'give a schema, or name one in <?xml-model href="..."?> or xsi:schemaLocation',
  });
}
