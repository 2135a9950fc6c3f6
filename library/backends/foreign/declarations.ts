/** What the top level of a stylesheet declares, read with no compiler. */

import { baseUriOf, expandedName, type Tree, XSLT_NAMESPACE } from '../../../engine/documents.js';
import { XsltError } from '../../../engine/host.js';
import type { Entries, OutputSettings, RunEnvironment } from '../../../engine/run.js';
import type { CompiledStylesheet } from '../backend.js';
import { attributeOf, elementsIn, loadDocument, type ParsedDocument } from './documents.js';

const METHODS = ['xml', 'html', 'xhtml', 'text'] as const;

export function topLevel({ tree, root }: ParsedDocument, ...names: string[]): number[] {
  return elementsIn(tree, elementsIn(tree, root)[0]).filter((element) => {
    const { uri, local } = tree.name(element);
    return uri === XSLT_NAMESPACE && names.includes(local);
  });
}

/** The version that a module is labelled with, or NaN. */
export function versionOf({ tree, root }: ParsedDocument): number {
  const [top = 0] = elementsIn(tree, root);
  const uri = tree.name(top).uri === XSLT_NAMESPACE ? '' : XSLT_NAMESPACE;
  for (let attribute = top + 1; attribute <= top + tree.size[top]; attribute++) {
    const name = tree.name(attribute);
    if (name.local === 'version' && name.uri === uri) return Number(tree.value(attribute));
  }
  return Number.NaN;
}

export const isYes = (value: string | undefined): boolean => ['yes', 'true', '1'].includes(value?.trim() ?? '');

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
    return value === undefined || value === 'omit' ? undefined : isYes(value);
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

export function declaredOutput(modules: readonly ParsedDocument[]): OutputSettings {
  const declarations = modules.flatMap((module) =>
    topLevel(module, 'output')
      .filter((element) => attributeOf(module.tree, element, 'name') === undefined)
      .map((element) => ({ tree: module.tree, element }))
      .reverse(),
  );
  const cdataSectionElements = declarations.flatMap(({ tree, element }) => {
    const names = attributeOf(tree, element, 'cdata-section-elements')?.match(/\S+/g) ?? [];
    return names.map((name) => expand(tree, element, name, tree.scope(element).lookup('')));
  });
  const property = (name: string): string | undefined =>
    declarations.map(({ tree, element }) => attributeOf(tree, element, name)).find((value) => value !== undefined);
  return { ...outputSettings(property), cdataSectionElements };
}

export function entriesOf(modules: readonly ParsedDocument[]): Entries {
  const templates = new Set<string>();
  let hasRules = false;
  for (const module of modules) {
    const { tree, root } = module;
    const [top] = elementsIn(tree, root);
    hasRules ||= tree.name(top).uri !== XSLT_NAMESPACE || attributeOf(tree, top, 'default-mode') !== undefined;
    for (const element of topLevel(module, 'template', 'mode')) {
      const [name, match, mode = '#default'] = ['name', 'match', 'mode'].map((each) =>
        attributeOf(tree, element, each),
      );
      if (tree.name(element).local === 'mode') hasRules ||= name === undefined;
      else if (name !== undefined) templates.add(expand(tree, element, name.trim()));
      hasRules ||= match !== undefined && /#(default|unnamed)/.test(mode);
    }
  }
  const [{ tree, root }] = modules;
  return { templates, hasRules, scope: tree.scope(elementsIn(tree, root)[0]) };
}

export interface StaticParameter {
  readonly name: string;
  readonly hasDefault: boolean;
}

/** The expanded name of an xsl:param, if it is static. */
export function staticName(tree: Tree, element: number): string | undefined {
  if (!isYes(attributeOf(tree, element, 'static'))) return undefined;
  return expand(tree, element, attributeOf(tree, element, 'name')?.trim() ?? '');
}

export function staticParametersOf(modules: readonly ParsedDocument[]): StaticParameter[] {
  return modules.flatMap((module) =>
    topLevel(module, 'param').flatMap((element) => {
      const name = staticName(module.tree, element);
      return name === undefined ? [] : { name, hasDefault: attributeOf(module.tree, element, 'select') !== undefined };
    }),
  );
}

/** A module that cannot be read is left out: the engine that is chosen will say so. */
export function* modulesOf(main: ParsedDocument, environment: RunEnvironment): Generator<ParsedDocument> {
  const modules = [main];
  const seen = new Set([main.uri]);
  for (const module of modules) {
    yield module;
    for (const element of topLevel(module, 'import', 'include')) {
      const [href = '', base] = [attributeOf(module.tree, element, 'href'), baseUriOf(module.tree, element)];
      try {
        const other = loadDocument({ href, base, referrers: [module.uri], purpose: 'stylesheet' }, environment);
        if (seen.size < seen.add(other.uri).size && seen.size <= environment.limits.importDepth * 64)
          modules.push(other);
      } catch (error) {
        if (!(error instanceof XsltError)) throw error;
      }
    }
  }
}
