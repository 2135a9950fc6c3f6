import { limitExceeded } from '../../../base/limits.js';
import { EMPTY } from '../../../xdm/items.js';
import type { XdmMap } from '../../../xdm/map.js';
import type { CallSite } from '../call-site.js';
import { type BuiltIn, fnAt } from '../definition.js';
import { jsonValue } from '../json/parse-json.js';
import { collection, uriCollection } from './collection.js';
import { isAvailable, loadDocument, originOfSite, remembered } from './load.js';
import { parseText } from './parse-xml.js';
import { jsonText, linesOf, unparsedText } from './text.js';

type Address = string | undefined;

const doc = (site: CallSite, href: Address) => (href === undefined ? 0 : loadDocument(site, href));
const text = (site: CallSite, href: Address, encoding?: string) =>
  href === undefined ? undefined : unparsedText(site, href, encoding);
const jsonDoc = (site: CallSite, href: Address, options?: XdmMap) =>
  jsonValue(site, href === undefined ? undefined : jsonText(site, href), options);

function lines(site: CallSite, href: Address, encoding?: string): readonly string[] {
  const all = href === undefined ? EMPTY : linesOf(unparsedText(site, href, encoding));
  if (all.length > site.limits.items) throw limitExceeded('items', site.limits);
  return all;
}

const availability =
  (kind: string, read: (site: CallSite, href: string, encoding?: string) => unknown) =>
  (site: CallSite, href: Address, encoding?: string): boolean =>
    href !== undefined &&
    remembered(site.machine, `has ${kind} ${JSON.stringify(encoding)}`, originOfSite(site), href, () =>
      isAvailable(() => read(site, href, encoding)),
    );

const parser = (isFragment: boolean) => (site: CallSite, xml: string | undefined) =>
  xml === undefined ? 0 : parseText(site, xml, isFragment);

const variablesOf = ({ machine, data }: CallSite) => machine.job.environment.loader.variables?.(data.moduleUri) ?? {};

function variable(site: CallSite, name: string): string | undefined {
  const variables = variablesOf(site);
  return Object.hasOwn(variables, name) ? variables[name] : undefined;
}

/** F&O 3.1, sections 14.6 and 14.7: what comes from outside a run. */
export const EXTERNAL_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('doc(xs:string?) as document-node()?', doc),
  fnAt('doc-available(xs:string?) as xs:boolean', availability('document', loadDocument)),
  fnAt('collection() as item()*', collection),
  fnAt('collection(xs:string?) as item()*', collection),
  fnAt('uri-collection() as xs:anyURI*', uriCollection),
  fnAt('uri-collection(xs:string?) as xs:anyURI*', uriCollection),
  fnAt('unparsed-text(xs:string?) as xs:string?', text),
  fnAt('unparsed-text(xs:string?, xs:string) as xs:string?', text),
  fnAt('unparsed-text-lines(xs:string?) as xs:string*', lines),
  fnAt('unparsed-text-lines(xs:string?, xs:string) as xs:string*', lines),
  fnAt('unparsed-text-available(xs:string?) as xs:boolean', availability('text', unparsedText)),
  fnAt('unparsed-text-available(xs:string?, xs:string) as xs:boolean', availability('text', unparsedText)),
  fnAt('json-doc(xs:string?) as item()?', jsonDoc),
  fnAt('json-doc(xs:string?, map(*)) as item()?', jsonDoc, { creative: true }),
  fnAt('parse-xml(xs:string?) as document-node(element())?', parser(false), { creative: true }),
  fnAt('parse-xml-fragment(xs:string?) as document-node()?', parser(true), { creative: true }),
  fnAt('environment-variable(xs:string) as xs:string?', variable),
  fnAt('available-environment-variables() as xs:string*', (site) => Object.keys(variablesOf(site))),
];
