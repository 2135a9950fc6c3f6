import type { DefaultTreeAdapterTypes as Html } from 'parse5';
import { XsltError } from '../../base/errors.js';
import { escapeName } from '../../base/escaped-names.js';
import type { Resource } from '../../base/resource.js';
import { TreeBuilder } from '../../tree/builder.js';
import { Kind } from '../../tree/kind.js';
import { XML_NAMESPACE } from '../../tree/names.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { checkSize, NOT_XML } from '../text.js';
import { decodeHtml } from './encoding.js';
import { parseHtml } from './parse.js';

/** The prefixes that attributes have in HTML without a declaration. */
const PREFIXES = new Map([
  ['xml', XML_NAMESPACE],
  ['xlink', 'http://www.w3.org/1999/xlink'],
]);

/** The HTML standard's "coercing an HTML DOM into an infoset". */
function xmlText(text: string): string {
  return text.replace(NOT_XML, (character) => (character === '\f' ? ' ' : '\uFFFD'));
}

function startElement(builder: TreeBuilder, element: Html.Element): void {
  const { names } = builder.tree;
  builder.startElement(names.name(Kind.Element, '', escapeName(element.tagName), ''));
  for (const attribute of element.attrs) {
    const written = attribute.prefix ? `${attribute.prefix}:${attribute.name}` : attribute.name;
    const prefix = written.slice(0, Math.max(0, written.indexOf(':')));
    if (written === 'xmlns' || prefix === 'xmlns') continue;
    const uri = PREFIXES.get(prefix);
    const name =
      uri === undefined
        ? names.name(Kind.Attribute, '', escapeName(written), '')
        : names.name(Kind.Attribute, prefix, escapeName(written.slice(prefix.length + 1)), uri);
    const value = xmlText(attribute.value);
    builder.attribute(name, value);
    if (written === 'id') builder.identify(value);
  }
}

function build(builder: TreeBuilder, page: Html.Document): number {
  const open = [page.childNodes.values()];
  while (open.length > 0) {
    const node: Html.ChildNode | undefined = open[open.length - 1].next().value;
    if (node === undefined) {
      open.pop();
      if (open.length > 0) builder.endElement();
    } else if ('tagName' in node) {
      startElement(builder, node);
      open.push(('content' in node ? node.content : node).childNodes.values());
    } else if ('value' in node) builder.text(xmlText(node.value));
    else if ('data' in node) builder.comment(xmlText(node.data).replace(/-(?=-|$)/g, '- '));
  }
  return builder.finish();
}

/** A page or a fragment, parsed as browsers do. Elements are in no namespace. */
export function htmlSource(resource: Resource): DocumentSource {
  const { uri } = resource;
  return {
    uri,
    read(tree, environment, strip) {
      checkSize(resource, environment.limits);
      try {
        const page = parseHtml(decodeHtml(resource, environment), environment.limits);
        return build(new TreeBuilder(tree, uri, strip), page);
      } catch (error) {
        if (error instanceof XsltError) error.uri ??= uri || undefined;
        throw error;
      }
    },
  };
}
