/** Finds out whether a stylesheet that is labelled 2.0 or 3.0 needs more than XSLT 1.0 and EXSLT. */

import {
  type DocumentSource,
  expandedName,
  Kind,
  placeOf,
  type Tree,
  XSLT_NAMESPACE,
} from '../../../engine/documents.js';
import { type Place, shown, XsltError } from '../../../engine/host.js';
import {
  builtInFunctions,
  type CompileEnvironment,
  extensionOf,
  type Parsed,
  parseExpression,
} from '../../../engine/xslt1.js';
import type { CompileSettings } from '../../backends/backend.js';
import { piecesOf } from '../../backends/foreign/calls.js';
import { expand, modulesOf, versionOf } from '../../backends/foreign/declarations.js';
import {
  attributeOf,
  childrenOf,
  elementsIn,
  type ParsedDocument,
  readDocument,
} from '../../backends/foreign/documents.js';
import * as vocabulary from './vocabulary.js';

/** Something that XSLT 1.0 and EXSLT do not have, and where it stands. */
export interface Need extends Place {
  readonly what: string;
}

const EXSLT_FUNCTIONS = 'http://exslt.org/functions';
/** Those of XPath 2.0 and later, and of Saxon. A function of any other namespace is no nearer in a later version. */
const LATER_NAMESPACE =
  /^$|^http:\/\/(www\.w3\.org\/(2005\/xpath-functions|2001\/XMLSchema)|saxonica\.com|saxon\.sf\.net)/;

class Survey {
  /** The names that the stylesheet asks function-available() about. */
  readonly provided = new Set<string>();
  /** What is needed unless it turns out to be provided for. */
  readonly doubts = new Map<string, () => Need>();

  constructor(
    private readonly environment: CompileEnvironment,
    private readonly settings: CompileSettings,
  ) {}

  module({ tree, root }: ParsedDocument): Need | undefined {
    const [top] = elementsIn(tree, root);
    for (let node = top; node < tree.end[root]; node++) {
      const kind = tree.kind(node);
      if (kind === Kind.Element && tree.parent[node] === top && this.isData(tree, node)) node = tree.end[node] - 1;
      else if (kind === Kind.Element || kind === Kind.Attribute) {
        const what = kind === Kind.Element ? this.element(tree, node) : this.attribute(tree, node);
        if (what !== undefined) return { what, ...placeOf(tree, node) };
      }
    }
    return undefined;
  }

  private isData(tree: Tree, element: number): boolean {
    const isOwn = (node: number): boolean => [XSLT_NAMESPACE, EXSLT_FUNCTIONS].includes(tree.name(node).uri);
    return isOwn(tree.parent[element]) && !isOwn(element);
  }

  private element(tree: Tree, element: number): string | undefined {
    const { uri, local, text } = tree.name(element);
    if (uri !== XSLT_NAMESPACE) return LATER_NAMESPACE.test(uri || '-') ? text : undefined;
    if (vocabulary.LATER_ELEMENTS.has(local)) return text;
    const replaced = vocabulary.LATER_CONTENT.get(local);
    if (replaced === undefined || attributeOf(tree, element, replaced) !== undefined) return undefined;
    const hasContent = childrenOf(tree, element).some(
      (child) =>
        tree.kind(child) === Kind.Element || (tree.kind(child) === Kind.Text && tree.value(child).trim() !== ''),
    );
    return hasContent ? `${text} with content` : undefined;
  }

  private attribute(tree: Tree, attribute: number): string | undefined {
    const { uri, local, text } = tree.name(attribute);
    const element = tree.name(tree.parent[attribute]);
    const value = tree.value(attribute);
    if (uri === (element.uri === XSLT_NAMESPACE ? '' : XSLT_NAMESPACE)) {
      const values = vocabulary.LATER_VALUES.get(`${element.local} ${local}`) ?? vocabulary.LATER_VALUES.get(local);
      const isLater =
        vocabulary.LATER_ATTRIBUTES.has(local) ||
        local.startsWith('_') ||
        (local === 'select' && vocabulary.LATER_SELECTING.has(element.local));
      if (isLater || values?.test(value)) return `${text}="${shown(value)}" on ${element.text}`;
      if (vocabulary.EXPRESSIONS.has(local)) return this.expression(tree, attribute, value, 'expression');
      if (vocabulary.PATTERNS.has(local)) return this.expression(tree, attribute, value, 'pattern');
    }
    if (!value.includes('{')) return undefined;
    const expressions = piecesOf(value).filter((_, index) => index % 2 === 1);
    return expressions.map((each) => this.expression(tree, attribute, each, 'expression')).find(Boolean);
  }

  private expression(
    tree: Tree,
    attribute: number,
    text: string,
    grammar: 'expression' | 'pattern',
  ): string | undefined {
    const element = tree.parent[attribute];
    let parsed: Parsed;
    try {
      parsed = parseExpression(
        text,
        { scope: tree.scope(element), limits: this.environment.limits, exponents: true },
        grammar,
      );
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      return error.code === 'UNKNOWN_PREFIX' ? undefined : `the ${grammar} "${shown(text)}"`;
    }
    for (const { call } of parsed.calls) {
      const { uri, local, written, operands } = call;
      const name = expandedName(uri, local);
      if (name === 'function-available' && operands[0]?.kind === 'string')
        this.provided.add(expand(tree, element, operands[0].value));
      const arity = builtInFunctions().get(name)?.arity;
      if (arity !== undefined && (operands.length < arity[0] || operands.length > arity[1]))
        return `${written}() with ${operands.length} arguments`;
      if (
        arity !== undefined ||
        !LATER_NAMESPACE.test(uri) ||
        extensionOf(this.settings, this.environment.habits, uri, local) !== undefined
      )
        continue;
      if (!this.doubts.has(name)) this.doubts.set(name, () => ({ what: `${written}()`, ...placeOf(tree, element) }));
    }
    return undefined;
  }
}

export interface Findings {
  /** Whether the main module is labelled 2.0 or later. */
  readonly isLabelled: boolean;
  /** The first that any module has; or, when the main one is not labelled, that one of the labelled modules has. */
  readonly need: Need | undefined;
}

/** It may throw `ResourcePending`. */
export function survey(main: DocumentSource, quiet: CompileEnvironment, settings: CompileSettings): Findings {
  const first = readDocument(main, quiet);
  const isLabelled = versionOf(first) >= 2;
  const reader = new Survey(quiet, settings);
  for (const module of modulesOf(first, quiet)) {
    const need = isLabelled || versionOf(module) >= 2 ? reader.module(module) : undefined;
    if (need !== undefined) return { isLabelled, need };
  }
  return { isLabelled, need: [...reader.doubts].find(([name]) => !reader.provided.has(name))?.[1]() };
}
