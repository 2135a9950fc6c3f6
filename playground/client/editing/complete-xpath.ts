import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from '@codemirror/autocomplete';
import type { Answer } from '../../../browser/workbench/protocol.js';
import { AXES, FUNCTIONS, NODE_TESTS } from './vocabulary.js';

/** What an expression can name at one place. */
export interface XPathScope extends Pick<Answer, 'names' | 'functions' | 'signatures'> {
  readonly prefixes: ReadonlyMap<string, string>;
  readonly variables: readonly Completion[];
  readonly keys: readonly string[];
  /** Those that the stylesheet declares, as it writes them. */
  readonly ownFunctions?: readonly string[];
}

const LAST_NAME = /[$@]?(?:[\p{L}_][\p{L}\p{N}_.-]*(?::(?!:)[\p{L}\p{N}_.-]*)?)?$/u;

function call(name: string, parameters: string, detail = `(${parameters})`): Completion {
  const template = parameters === '' ? `${name}()` : `${name}(#{})`;
  return snippetCompletion(template, { label: name, detail });
}

function prefixOf(uri: string, { prefixes }: XPathScope): string | undefined {
  if (uri === 'http://www.w3.org/XML/1998/namespace') return 'xml';
  return [...prefixes].find(([, bound]) => bound === uri)?.[0];
}

function sourceNames(scope: XPathScope, attributeMark: string): Completion[] {
  return scope.names.map(({ isAttribute, local, uri }) => {
    const prefix = prefixOf(uri, scope);
    const label = `${isAttribute ? attributeMark : ''}${uri && prefix ? `${prefix}:` : ''}${local}`;
    const detail = uri && !prefix ? `needs a prefix for ${uri}` : isAttribute ? 'attribute' : 'element';
    return { label, detail, boost: 2 };
  });
}

/** A function whose namespace has no prefix here is offered with the usual one, and says so. */
function signed(name: string, signature: string, scope: XPathScope): Completion {
  const [uri, local] = name.slice(1).split('}');
  const [usual, rest] = [signature.slice(0, signature.indexOf('(')), signature.slice(signature.indexOf('('))];
  const prefix = usual === local ? '' : prefixOf(uri, scope);
  const detail = prefix === undefined ? `needs a prefix for ${uri}` : rest;
  return call(prefix ? `${prefix}:${local}` : usual, rest.startsWith('()') ? '' : '…', detail);
}

function functions(scope: XPathScope): Completion[] {
  const extensions = scope.functions.flatMap((name) => {
    const [uri, local] = name.slice(1).split('}');
    const prefix = prefixOf(uri, scope);
    return prefix === undefined ? [] : call(`${prefix}:${local}`, '…');
  });
  const standard =
    scope.signatures?.flatMap(([name, signature]) => signed(name, signature, scope)) ??
    Object.entries(FUNCTIONS).map(([name, parameters]) => call(name, parameters));
  return [...standard, ...[...new Set(scope.ownFunctions)].map((name) => call(name, '…')), ...extensions];
}

/** `before` is the expression up to the cursor. */
export function completeXPath(
  { pos, explicit }: CompletionContext,
  before: string,
  scope: XPathScope,
): CompletionResult | null {
  const open = /["'].*$/s.exec(before.replace(/"[^"]*"|'[^']*'/g, (literal) => ' '.repeat(literal.length)));
  if (open !== null) {
    if (!/\bkey\(\s*$/.test(before.slice(0, open.index))) return null;
    return { from: pos - open[0].length + 1, options: scope.keys.map((label) => ({ label, detail: 'key' })) };
  }
  const [word] = LAST_NAME.exec(before) as RegExpExecArray;
  const lead = before.slice(0, before.length - word.length);
  const isStep = /(?:\/|::)$/.test(lead);
  if (word === '' && !explicit && !isStep) return null;
  const steps = [
    ...sourceNames(scope, lead.endsWith('attribute::') ? '' : '@'),
    ...NODE_TESTS.map((name) => call(name, '')),
    ...(lead.endsWith('::')
      ? []
      : AXES.map((axis) => ({ label: `${axis}::`, detail: 'axis', type: 'opens', boost: -2 }))),
  ];
  return { from: pos - word.length, options: isStep ? steps : [...scope.variables, ...steps, ...functions(scope)] };
}
