import type { CallContext, NodeSet } from '../core/machine/function-definition.js';
import type { ExtensionModule } from './module.js';
import { checkLength, elementsOf } from './results.js';

/** Matches whole characters where the syntax allows: the `u` flag rejects needless escapes, such as `\-`. */
function compile(source: string, flags: string): RegExp {
  const known = [...'gims'].filter((flag) => flags.includes(flag)).join('');
  try {
    return new RegExp(source, `${known}u`);
  } catch {
    return new RegExp(source, known);
  }
}

const CACHED_EXPRESSIONS = 256;

/** Keeps a transformation's expressions, since a failed first attempt in `compile` is slow. */
function expressionFor({ state }: CallContext, source: string, flags: string): RegExp {
  let cache = state.get(compile) as Map<string, RegExp> | undefined;
  if (cache === undefined || cache.size > CACHED_EXPRESSIONS) {
    cache = new Map();
    state.set(compile, cache);
  }
  const key = `${flags}\0${source}`;
  let expression = cache.get(key);
  if (expression === undefined) {
    expression = compile(source, flags);
    cache.set(key, expression);
  }
  return expression;
}

function* matchesOf(text: string, expression: RegExp): Iterable<RegExpExecArray> {
  if (expression.global) return yield* text.matchAll(expression);
  const first = expression.exec(text);
  if (first !== null) yield first;
}

/** With `g`, every match; without it, the first match and then its groups. */
function* matchedTexts(text: string, expression: RegExp): Iterable<string> {
  for (const found of matchesOf(text, expression)) {
    if (expression.global) yield found[0];
    else yield* found.map((group) => group ?? '');
  }
}

/** What a reference in a replacement stands for, as in JavaScript. One that names no group stands for itself. */
function referent(reference: string, found: RegExpExecArray): string {
  const name = reference.slice(1);
  if (name === '$') return '$';
  if (name === '&') return found[0];
  if (name === '`') return found.input.slice(0, found.index);
  if (name === "'") return found.input.slice(found.index + found[0].length);
  if (name[0] === '<') return found.groups === undefined ? reference : (found.groups[name.slice(1, -1)] ?? '');
  const group = Number(name);
  if (group > 0 && group < found.length) return found[group] ?? '';
  return name.length === 2 ? referent(reference.slice(0, 2), found) + name[1] : reference;
}

/** Expands the replacement itself, so that a result past the limit is refused before it is made. */
function replace(context: CallContext, text: string, source: string, flags: string, replacement: string): string {
  // Literal text and references, in turn.
  const parts = replacement.split(/(\$(?:[$&`']|\d\d?|<\w+>))/);
  let result = '';
  let copied = 0;
  for (const found of matchesOf(text, expressionFor(context, source, flags))) {
    result += text.slice(copied, found.index);
    copied = found.index + found[0].length;
    for (let index = 0; index < parts.length; index++) {
      result += index % 2 === 0 ? parts[index] : referent(parts[index], found);
      checkLength(context, result.length);
    }
  }
  return result + text.slice(copied);
}

/** EXSLT regular expressions, which have the syntax of JavaScript. */
export const regularExpressions = (): ExtensionModule => ({
  test: {
    parameters: ['string', 'string', 'string'],
    required: 2,
    returns: 'boolean',
    pure: true,
    call: (context: CallContext, text: string, source: string, flags = ''): boolean =>
      text.search(expressionFor(context, source, flags)) >= 0,
  },
  match: {
    parameters: ['string', 'string', 'string'],
    required: 2,
    returns: 'nodes',
    call: (context: CallContext, text: string, source: string, flags = ''): NodeSet =>
      elementsOf(context, 'match', matchedTexts(text, expressionFor(context, source, flags))),
  },
  replace: { parameters: ['string', 'string', 'string', 'string'], returns: 'string', pure: true, call: replace },
});
