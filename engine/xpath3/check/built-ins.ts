import { DEFAULT_LIMITS } from '../../base/limits.js';
import { type Code, js } from '../../codegen/code.js';
import { expandedName } from '../../tree/names.js';
import { SCHEMA_NAMESPACE, Type } from '../../xdm/atomic-types.js';
import { exactly, type SequenceType, STRING } from '../../xdm/sequence-type.js';
import { Primitive } from '../expressions/basic.js';
import type { Emitter } from '../expressions/emitter.js';
import { type Expression, Order } from '../expressions/expression.js';
import { plainFormOf } from '../expressions/forms.js';
import { type BuiltIn, FUNCTION_NAMESPACE } from '../functions/definition.js';
import type { Syntax } from '../syntax/ast.js';
import { parseExpression } from '../syntax/parser.js';
import type { Names } from '../syntax/scanner.js';
import { parseSequenceType } from '../syntax/types.js';
import { coerce } from './coerce.js';
import type { Callable, Context } from './context.js';
import type { Check } from './paths.js';

/** The prefixes that signatures use, and that a query may use with no declaration. */
export const STANDARD_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['xs', SCHEMA_NAMESPACE],
  ['fn', FUNCTION_NAMESPACE],
  ['math', `${FUNCTION_NAMESPACE}/math`],
  ['map', `${FUNCTION_NAMESPACE}/map`],
  ['array', `${FUNCTION_NAMESPACE}/array`],
]);

const NAMES: Names = { lookup: (prefix) => STANDARD_PREFIXES.get(prefix), elementNamespace: '' };

/** A function that the compiler turns into other constructs. */
export interface Intrinsic {
  readonly signature: string;
  // biome-ignore lint/suspicious/noExplicitAny: a host language has a context of its own
  readonly expand: (context: Context<any, any>, ...values: Expression[]) => Expression;
}

export type Definition = BuiltIn | Intrinsic;

interface Parameter {
  readonly type: SequenceType;
  readonly isCollation: boolean;
  readonly fallback: Syntax | undefined;
}

/** The parts of a list that the commas outside all brackets separate, and the offset of the bracket that ends it. */
function splitList(text: string, start: number): [parts: string[], end: number] {
  const parts: string[] = [];
  for (let at = start, from = start, depth = 0; ; at++) {
    if ('({['.includes(text[at])) depth++;
    else if (depth > 0) depth -= Number(')}]'.includes(text[at]));
    else if (text[at] === ',' || text[at] === ')') {
      if (at > from) parts.push(text.slice(from, at).trim());
      from = at + 1;
      if (text[at] === ')') return [parts, at];
    }
  }
}

function parameterOf(written: string): Parameter {
  if (written === 'collation') return { type: STRING, isCollation: true, fallback: undefined };
  const [type, ...rest] = written.split(' = ');
  const fallback = rest.length === 0 ? undefined : parseExpression(rest.join(' = '), NAMES, DEFAULT_LIMITS);
  return { type: parseSequenceType(type, NAMES), isCollation: false, fallback };
}

/** A definition whose signature has been read. */
class Overload {
  readonly parameters: readonly Parameter[];
  readonly result: SequenceType;
  readonly fewest: number;

  constructor(private readonly definition: Definition) {
    const { signature } = definition;
    const [parts, end] = splitList(signature, signature.indexOf('(') + 1);
    this.parameters = parts.map(parameterOf);
    this.fewest = this.parameters.filter(({ isCollation, fallback }) => !isCollation && fallback === undefined).length;
    const written = signature.slice(end + ') as '.length);
    this.result = parseSequenceType(written === 'none' ? 'xs:error' : written, NAMES);
  }

  call(given: readonly Expression[], context: Context, check: Check): Expression {
    const { definition, parameters } = this;
    const name = definition.signature.slice(0, definition.signature.indexOf('('));
    const values = parameters.flatMap(({ type, fallback }, index) => {
      if (index < given.length || fallback === undefined) return given[index] ?? [];
      return coerce(check(fallback, context), type, `the context item of ${name}()`);
    });
    if ('expand' in definition) return definition.expand(context, ...values);
    const { site, lazy, creative, ordered } = definition.traits;
    const forms = parameters.map(({ type }) => (type.most > 1 && !lazy ? 'list' : plainFormOf(type)));
    const code = (e: Emitter, ...codes: Code[]): Code => {
      const operands = parameters.map(({ isCollation }, index) => {
        if (!isCollation) return codes[index];
        return index < codes.length
          ? e.call('collationNamed', codes[index], context.site.baseUri)
          : context.collation(e);
      });
      const more = name === 'format-number' ? { decimalFormats: context.host.decimalFormats } : undefined;
      const body = e.unit.constant(e.call('builtIn', definition.signature));
      return js`${body}(${site ? [context.callSite(e, more), ...operands] : operands})`;
    };
    const form = plainFormOf(this.result);
    const isCostly =
      this.result.most > 1 || parameters.some(({ type }) => type.most > 1) || /^(doc|unparsed|json-doc)/.test(name);
    const order = ordered ? Order.Ordered : undefined;
    return new Primitive(this.typeFor(values), values, code, { forms, form, isCreative: creative, isCostly, order });
  }

  private typeFor(values: readonly Expression[]): SequenceType {
    const { result, definition } = this;
    const { item } = result;
    if (item.is === 'atomic' && result.most <= 1 && (item.type === Type.String || item.type === Type.Integer)) {
      return { ...result, item: exactly(item.type) };
    }
    const keepsItems = 'traits' in definition && definition.traits.keepsItems && values[0].type.most > 0;
    return keepsItems ? { ...result, item: values[0].type.item } : result;
  }
}

/** Functions by expanded name. A signature is read when its name is first asked for. */
export class Library {
  private readonly definitions = new Map<string, Definition[]>();
  private readonly overloads = new Map<string, Overload[]>();

  /** Of two with the same name and arity, the earlier counts. */
  constructor(definitions: readonly Definition[]) {
    for (const definition of definitions) {
      const [local, prefix = 'fn'] = definition.signature
        .slice(0, definition.signature.indexOf('('))
        .split(':')
        .reverse();
      const name = expandedName(STANDARD_PREFIXES.get(prefix) as string, local);
      this.definitions.set(name, [...(this.definitions.get(name) ?? []), definition]);
    }
  }

  get names(): Iterable<string> {
    return this.definitions.keys();
  }

  signaturesOf(name: string): string[] {
    return (this.definitions.get(name) ?? []).map(({ signature }) => signature);
  }

  find(name: string, arity: number, check: Check): Callable | undefined {
    const definitions = this.definitions.get(name);
    if (definitions === undefined) return undefined;
    const overloads = this.overloads.get(name) ?? definitions.map((definition) => new Overload(definition));
    this.overloads.set(name, overloads);
    const overload = overloads.find(({ fewest, parameters }) => arity >= fewest && arity <= parameters.length);
    if (overload === undefined) return undefined;
    const parameters = overload.parameters.slice(0, arity).map(({ type }) => type);
    return {
      signature: { parameters, result: overload.result },
      call: (values, context) => overload.call(values, context, check),
    };
  }
}
