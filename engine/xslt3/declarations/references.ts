import { js } from '../../codegen/code.js';
import type { QName } from '../../xdm/items.js';
import { ANYTHING, type SequenceType } from '../../xdm/sequence-type.js';
import { check } from '../../xpath3/check/check.js';
import type { Callable } from '../../xpath3/check/context.js';
import { Literal } from '../../xpath3/expressions/basic.js';
import { DEPTH, type Emitter } from '../../xpath3/expressions/emitter.js';
import { Expression, Order } from '../../xpath3/expressions/expression.js';
import { formOf, storedForm, type Value } from '../../xpath3/expressions/forms.js';
import { extensionFunction } from '../functions/extensions.js';
import { XSLT_LIBRARY } from '../functions/library.js';
import { FunctionCall } from '../instructions/calls.js';
import type { GlobalVariable, StylesheetFunction, XsltContext } from '../link/model.js';
import type { References } from '../link/stylesheet.js';
import { checkGlobal } from './bodies.js';

class GlobalReference extends Expression {
  constructor(
    private readonly variable: GlobalVariable,
    type: SequenceType,
    private readonly known: Order,
  ) {
    super(type, []);
  }

  override get order(): Order {
    return Math.min(super.order, this.known);
  }

  override get isCostly(): boolean {
    return false;
  }

  override get isHeld(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    const cell = e.unit.link(['global', this.variable.index]);
    const stored = {
      code: js`(${cell}.value??${cell}.evaluate(${DEPTH}))`,
      form: storedForm(this.type),
      mayBeEmpty: this.type.least === 0,
    };
    return { code: e.convert(stored, formOf(this.type)), form: formOf(this.type), mayBeEmpty: stored.mayBeEmpty };
  }
}

/** A variable with no `as` has the type of its value, which is therefore checked first. */
function variable(global: GlobalVariable): Expression {
  const { element, owner } = global;
  if (element.is('variable')) owner.stylesheet.attempt(() => checkGlobal(global));
  const value = element.is('variable') ? global.frame?.body : undefined;
  const fixed = global.staticValue ?? (value instanceof Literal ? value.item : undefined);
  if (fixed !== undefined) return new Literal(fixed);
  global.type ??= value?.type ?? ANYTHING;
  return new GlobalReference(global, global.type, value?.order ?? Order.Unknown);
}

function calling(callee: StylesheetFunction, values: Expression[]): Expression {
  const call = new FunctionCall(callee, values);
  return callee.owner.stylesheet.options.probes?.call(call) ?? call;
}

/** A static expression sees no function of the stylesheet's, and xsl:evaluate only the public ones. */
function callable(name: QName, arity: number, context: XsltContext): Callable | undefined {
  const { host } = context;
  const [isStatic, isDynamic] = [context.local('!static') !== undefined, context.local('!evaluate') !== undefined];
  const key = `${name.expanded}#${arity}`;
  const found = isStatic ? undefined : host.find('function', key);
  const isHidden = isDynamic && !['public', 'final'].includes(host.entries.get(`function ${key}`)?.visibility ?? '');
  const extension = extensionFunction(name, arity, context, !isStatic && !isDynamic);
  const overrides = found?.element.flag('override-extension-function') ?? found?.element.flag('override') ?? true;
  if (found !== undefined && !isHidden && (overrides || extension === undefined))
    return { signature: found.signature, call: (values) => calling(found, values) };
  if (extension !== undefined) return extension;
  const isAllowed = isStatic
    ? context.local('!available') || /-(available|property|properties)$/.test(name.local)
    : !isDynamic;
  return isAllowed || name.local === 'transform' ? XSLT_LIBRARY.find(name.expanded, arity, check) : undefined;
}

export const REFERENCES: References = { variable, function: callable, functionNames: [...XSLT_LIBRARY.names] };
