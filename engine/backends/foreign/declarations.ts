/** What the top level of a stylesheet declares, for an engine that does not say. */
import type { OutputSettings } from '../../output/output.js';
import { expandedName, XSLT_NAMESPACE } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';
import type { CompiledStylesheet } from '../backend.js';
import { attributeOf, elementsIn, type ParsedDocument } from './documents.js';

const METHODS = ['xml', 'html', 'xhtml', 'text'] as const;

export function topLevel({ tree, root }: ParsedDocument, ...names: string[]): number[] {
  return elementsIn(tree, elementsIn(tree, root)[0]).filter((element) => {
    const { uri, local } = tree.name(element);
    return uri === XSLT_NAMESPACE && names.includes(local);
  });
}

/** Expands a name that stands in an attribute of this element. */
export function expand(tree: Tree, element: number, name: string, defaultNamespace = ''): string {
  const braced = /^Q\{(.*)\}(.*)$/.exec(name);
  if (braced !== null) return expandedName(braced[1], braced[2]);
  const colon = name.indexOf(':');
  const uri = colon < 0 ? defaultNamespace : tree.scope(element).lookup(name.slice(0, colon));
  return expandedName(uri ?? '', name.slice(colon + 1));
}

/** `modules` has the one of highest precedence first. */
export function declaredParameters(modules: readonly ParsedDocument[]): CompiledStylesheet['parameters'] {
  const parameters = new Map<string, { name: string; select?: string }>();
  for (const module of modules) {
    for (const element of topLevel(module, 'param')) {
      const name = expand(module.tree, element, attributeOf(module.tree, element, 'name')?.trim() ?? '');
      if (!parameters.has(name)) parameters.set(name, { name, select: attributeOf(module.tree, element, 'select') });
    }
  }
  return [...parameters.values()];
}

/** Drops the settings that are undefined, so that spreading the result keeps what it does not set. */
export function withoutGaps<Settings extends object>(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Settings;
}

/** From the attributes of xsl:output. The methods of XSLT 3.0, json and adaptive, make text. */
export function outputSettings(property: (name: string) => string | undefined): OutputSettings {
  const flag = (name: string): boolean | undefined => {
    const value = property(name)?.trim();
    return value === undefined || value === 'omit' ? undefined : ['yes', 'true', '1'].includes(value);
  };
  const method = property('method')?.trim();
  return withoutGaps({
    method: method === undefined ? undefined : (METHODS.find((known) => known === method) ?? 'text'),
    version: property('version'),
    encoding: property('encoding')?.trim(),
    omitXmlDeclaration: flag('omit-xml-declaration'),
    standalone: flag('standalone'),
    doctypePublic: property('doctype-public'),
    doctypeSystem: property('doctype-system'),
    indent: flag('indent'),
    mediaType: property('media-type') ?? (method === 'json' ? 'application/json' : undefined),
  });
}
