import { splitExpandedName } from '../../core/values/qualified-names.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import type { Component, Visibility } from './model.js';
import type { Package } from './package.js';

/** One name in an xsl:expose or an xsl:accept. */
export interface Selector {
  readonly element: StyleElement;
  readonly token: string;
  readonly visibility: Visibility;
  /** 3 for a whole name, 2 or 1 for a wildcard with one part or with none; a half more if it names a kind. */
  readonly weight: number;
  readonly isExact: boolean;
  selects(component: Component): boolean;
}

function selectorOf(element: StyleElement, token: string): Selector {
  const kind = element.word('component');
  const [written, arity] = token.split('#');
  const [anyUri, anyLocal] = [written.startsWith('*'), written.endsWith('*')];
  const isExact = !anyUri && !anyLocal;
  const name = element.resolve(written.replace(/^\*:/, '').replace(/\*$/, 'any'), 'names');
  if (kind === '*' && isExact)
    element.fail(element.is('expose') ? 'XTSE3022' : 'XTSE3032', 'with component="*", every name must be a wildcard');
  if (kind === 'function' && isExact && arity === undefined)
    element.fail('XTSE3020', `the function ${token} needs its arity, as in ${token}#1`);
  const selects = (component: Component): boolean => {
    const [, expanded, own] = /^(.*?)(?:#(\d+))?$/s.exec(component.name) as string[];
    const [uri, local] = splitExpandedName(expanded);
    const isNamed = (anyUri || uri === name.uri) && (anyLocal || local === name.local) && (arity ?? own) === own;
    return isNamed && component.name !== '' && (kind === '*' || kind === component.kind);
  };
  const weight = (isExact ? 3 : written === '*' ? 1 : 2) + (kind === '*' ? 0 : 0.5);
  return { element, token, visibility: element.word('visibility') as Visibility, weight, isExact, selects };
}

export function selectorsOf(elements: readonly StyleElement[]): Selector[] {
  return elements.flatMap((element) => {
    validate(element);
    return element.tokens('names').map((token) => selectorOf(element, token));
  });
}

/** The most specific, and of those the last. */
export function bestSelector(selectors: readonly Selector[], component: Component): Selector | undefined {
  return selectors
    .filter((each) => each.selects(component))
    .reduce<Selector | undefined>((best, each) => (best && best.weight > each.weight ? best : each), undefined);
}

const NARROWER: Readonly<Record<Visibility, readonly Visibility[]>> = {
  public: ['public', 'final', 'private'],
  final: ['final', 'private'],
  private: ['private'],
  abstract: ['abstract'],
  hidden: [],
};

export const mayBecome = (from: Visibility, to: Visibility): boolean => NARROWER[from].includes(to);

/** Settles the visibility of a package's own components (XSLT 3.0, section 3.5.3.1). */
export function expose(owner: Package): void {
  const elements = owner.declared('expose');
  const stray = elements.find(({ parent }) => !parent?.is('package'));
  stray?.fail('XTSE0010', 'xsl:expose can stand only in xsl:package');
  const selectors = selectorsOf(elements);
  const own = [...owner.entries.values()].filter(({ component }) => component.owner === owner);
  for (const { element, token, isExact, selects } of selectors) {
    const isKnown = own.some(({ component }) => selects(component) && !component.element.is('param'));
    if (isExact && !isKnown)
      element.fail('XTSE3020', `the package has no ${element.word('component')} ${token} to expose`);
  }
  for (const entry of own) {
    const { component } = entry;
    const { element } = component;
    const declared = (component.kind === 'mode' && !element.is('mode') ? undefined : element.word('visibility')) as
      | Visibility
      | undefined;
    const selector = element.is('param') || element.flag('static') ? undefined : bestSelector(selectors, component);
    if (selector?.visibility === 'abstract' && declared !== 'abstract') {
      selector.element.fail(
        selector.isExact && declared !== undefined ? 'XTSE3010' : 'XTSE3025',
        `${selector.token} is not declared as abstract`,
      );
    }
    if (selector?.isExact && declared !== undefined && !mayBecome(declared, selector.visibility)) {
      selector.element.fail(
        'XTSE3010',
        `${selector.token} is declared as ${declared}, so it cannot be exposed as ${selector.visibility}`,
      );
    }
    const given = selector?.isExact ? selector.visibility : (declared ?? selector?.visibility);
    entry.visibility = given ?? (element.is('param') && !element.flag('static') ? 'public' : 'private');
  }
}
