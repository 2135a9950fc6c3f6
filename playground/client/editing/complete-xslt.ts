import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from '@codemirror/autocomplete';
import type { EditorState } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import type { Answer } from '../../../browser/workbench/protocol.js';
import { XSLT_NAMESPACE } from '../../workspace/workspace.js';
import { completeXPath } from './complete-xpath.js';
import { type Declaration, declarationsOf, localOf, prefixesAt } from './declarations.js';
import { attributesOf, enclosing, nameOf, textOf, topOf } from './syntax.js';
import { type Vocabulary, XSLT_1, type XsltElement } from './vocabulary.js';
import { XSLT_3 } from './vocabulary3.js';

/** What lies outside the file that is being edited. */
export interface Surroundings extends Pick<Answer, 'names' | 'functions' | 'signatures'> {
  readonly modules: readonly EditorState[];
  readonly fileNames: readonly string[];
}

const ENTITIES: Readonly<Record<string, string>> = { '&quot;': '     "', '&apos;': "     '" };

/** In a value template, what stands after a brace that is not yet closed. */
const openExpression = (written: string): string | undefined => /\{([^{}]*)$/.exec(written.replaceAll('{{', '  '))?.[1];

function snippetOf(name: string, { attributes, isEmpty }: XsltElement): string {
  const written = attributes.flatMap((each, index) =>
    each.endsWith('!') ? ` ${each.slice(0, -1)}="#{${index + 1}}"` : [],
  );
  if (isEmpty) return `${name}${written.join('')}/>#{0}`;
  const isInline = ['text', 'attribute', 'comment', 'message'].includes(localOf(name));
  return `${name}${written.join('')}>${isInline ? '#{0}' : '\n\t#{0}\n'}</${name}>`;
}

function isLater(module: EditorState): boolean {
  const attributes = attributesOf(module, topOf(module).getChild('Element'));
  return Number(attributes.get('version') ?? attributes.get('xsl:version')) >= 2;
}

/** Completes at one place of a stylesheet. */
class Completer {
  private readonly state: EditorState;
  private readonly node: SyntaxNode;
  private readonly element: SyntaxNode | null;
  private readonly prefixes: Map<string, string>;
  /** The prefix of instructions, with its colon. */
  private readonly xsl: string;
  private readonly vocabulary: Vocabulary;

  constructor(
    private readonly context: CompletionContext,
    private readonly surroundings: Surroundings,
  ) {
    this.state = context.state;
    this.node = topOf(context.state).resolveInner(context.pos, -1);
    this.element = enclosing(this.node, 'Element');
    this.prefixes = prefixesAt(this.state, this.element);
    this.xsl = `${[...this.prefixes].find(([, uri]) => uri === XSLT_NAMESPACE)?.[0] ?? 'xsl'}:`;
    this.vocabulary = surroundings.modules.some(isLater) ? XSLT_3 : XSLT_1;
  }

  complete(): CompletionResult | null {
    const { context, node } = this;
    if (/^(?:Comment|Cdata|ProcessingInst)$/.test(node.name)) return null;
    const value = enclosing(node, 'AttributeValue');
    if (value !== null && context.pos < value.to) return this.attributeValue(value);
    const closing = context.matchBefore(/<\/[\w:.-]*/);
    if (closing !== null)
      return { from: closing.from + 2, options: [{ label: `${nameOf(this.state, this.element)}>` }] };
    const opening = context.matchBefore(/<[\w:.-]*/);
    if (opening !== null) return this.elementName(opening.from);
    const tag = enclosing(node, 'OpenTag') ?? enclosing(node, 'SelfClosingTag');
    const word = context.matchBefore(/\s[\w-]*/);
    if (tag === null) return this.textTemplate();
    return word && this.attributeName(word.from + 1);
  }

  /** Between braces, where the nearest expand-text says so. */
  private textTemplate(): CompletionResult | null {
    let expands: string | undefined;
    for (let above = this.element; expands === undefined && above?.name === 'Element'; above = above.parent)
      expands = attributesOf(this.state, above).get(this.instruction(above) ? 'expand-text' : `${this.xsl}expand-text`);
    const before = openExpression(this.context.matchBefore(/[^<]*/)?.text ?? '');
    return before !== undefined && /^(?:yes|true|1)$/.test(expands ?? '') ? this.expression(before) : null;
  }

  private expression(before: string): CompletionResult | null {
    const declarations = declarationsOf(this.surroundings.modules);
    return completeXPath(this.context, before, {
      ...this.surroundings,
      prefixes: this.prefixes,
      variables: this.variables(declarations),
      keys: valuesOf(declarations, 'key', 'name'),
      ownFunctions: valuesOf(declarations, 'function', 'name'),
    });
  }

  /** The local name of an XSLT element; '' for any other. */
  private instruction(element: SyntaxNode | null): string {
    const name = nameOf(this.state, element);
    return name.startsWith(this.xsl) ? localOf(name) : '';
  }

  private elementName(start: number): CompletionResult {
    const { state, element, context } = this;
    const parent = element?.from === start ? enclosing(element.parent, 'Element') : element;
    const outer = this.instruction(parent);
    const places = [parent === null ? 'document' : localOf(nameOf(state, parent))];
    if (['stylesheet', 'transform', 'package', 'override'].includes(outer)) places.push('top');
    if (parent !== null && !this.vocabulary.withoutBody.includes(outer)) places.push('body');
    const isRenaming = /^[\w:.-]*(?: +[\w:-]+=| *\/?>)/.test(state.sliceDoc(context.pos, context.pos + 80));
    const options = [...this.vocabulary.elements].flatMap(([local, known]) => {
      if (!known.places.some((place) => places.includes(place))) return [];
      const option = { label: this.xsl + local, detail: known.summary, type: isRenaming ? undefined : 'opens' };
      return isRenaming ? option : snippetCompletion(snippetOf(option.label, known), option);
    });
    return { from: start + 1, options, validFor: /^[\w:.-]*$/ };
  }

  private attributeName(from: number): CompletionResult {
    const written = attributesOf(this.state, this.element);
    const names =
      this.vocabulary.elements.get(this.instruction(this.element))?.attributes.map((name) => name.replace('!', '')) ??
      [];
    const options = names
      .filter((name) => !written.get(name))
      .map((label, index) => snippetCompletion(`${label}="#{}"#{}`, { label, type: 'opens', boost: -index }));
    return { from, options, validFor: /^[\w-]*$/ };
  }

  private attributeValue(value: SyntaxNode): CompletionResult | null {
    const { state, context, surroundings } = this;
    const attribute = textOf(state, value.parent?.firstChild);
    const instruction = this.instruction(this.element);
    const declarations = declarationsOf(surroundings.modules);
    const written = state.sliceDoc(value.from + 1, context.pos).replace(/&quot;|&apos;/g, (entity) => ENTITIES[entity]);
    const isExpression = instruction !== '' && this.vocabulary.expressions.includes(attribute);
    const before = isExpression ? written : openExpression(written);
    if (before !== undefined) return this.expression(before);
    const choices = instruction === '' ? [] : this.choices(instruction, attribute, declarations);
    return { from: value.from + 1, options: [...new Set(choices)].map((label) => ({ label })) };
  }

  private choices(instruction: string, attribute: string, declarations: readonly Declaration[]): readonly string[] {
    if (attribute === 'href') return this.surroundings.fileNames;
    if (attribute === 'mode') return valuesOf(declarations, 'template', 'mode');
    if (attribute === 'use-attribute-sets') return valuesOf(declarations, 'attribute-set', 'name');
    if (attribute !== 'name') return this.vocabulary.choices(instruction, attribute);
    if (instruction === 'call-template') return valuesOf(declarations, 'template', 'name');
    if (instruction !== 'with-param') return [];
    const called = attributesOf(this.state, this.element?.parent ?? null).get('name');
    return declarations
      .filter(({ kind, attributes }) => kind === 'template' && attributes.get('name') === called)
      .flatMap(({ state, element }) =>
        element
          .getChildren('Element')
          .flatMap(
            (child) => (localOf(nameOf(state, child)) === 'param' && attributesOf(state, child).get('name')) || [],
          ),
      );
  }

  /** Those that are in scope: the earlier siblings of each ancestor, and the globals of every module. */
  private variables(declarations: readonly Declaration[]): Completion[] {
    const found = new Map<string | undefined, string>();
    for (const { kind, attributes } of declarations) {
      if (kind === 'variable' || kind === 'param') found.set(attributes.get('name'), `global ${kind}`);
    }
    for (let above = this.element; above?.parent?.parent?.name === 'Element'; above = above.parent) {
      for (let earlier = above.prevSibling; earlier !== null; earlier = earlier.prevSibling) {
        const kind = earlier.name === 'Element' ? this.instruction(earlier) : '';
        if (kind === 'variable' || kind === 'param') found.set(attributesOf(this.state, earlier).get('name'), kind);
      }
    }
    return [...found].flatMap(([name, detail]) => (name ? { label: `$${name}`, detail, boost: 1 } : []));
  }
}

function valuesOf(declarations: readonly Declaration[], wanted: string, attribute: string): string[] {
  return declarations.flatMap(({ kind, attributes }) => (kind === wanted && attributes.get(attribute)) || []);
}

export function completeXslt(context: CompletionContext, surroundings: Surroundings): CompletionResult | null {
  return new Completer(context, surroundings).complete();
}
