import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import type { QName } from '../../xdm/items.js';
import { one, type Signature } from '../../xdm/sequence-type.js';
import { Reference } from './basic.js';
import type { Emitter } from './emitter.js';
import { Expression, holdsAny, Role, type Variable } from './expression.js';
import { typed, type Value } from './forms.js';
import { freeingValue } from './loops.js';

/** The variables that an expression uses and does not bind. */
export function freeVariables(expression: Expression): Set<Variable> {
  const [used, bound] = [new Set<Variable>(), new Set<Variable>()];
  holdsAny(expression, (each) => {
    if (each instanceof Reference && !bound.has(each.variable)) used.add(each.variable);
    for (const variable of each.binds) bound.add(variable);
    return false;
  });
  return used;
}

/** A function item. Its parameters take any sequence, and its body converts them. */
export class InlineFunction extends Expression {
  constructor(
    private readonly name: QName | undefined,
    private readonly signature: Signature,
    private readonly parameters: readonly Variable[],
    body: Expression,
  ) {
    super(one({ is: 'function', signature }), [body]);
  }

  override role(): Role {
    return Role.Apart;
  }

  override get binds(): readonly Variable[] {
    return this.parameters;
  }

  /** Generated variables change as loops go round, so the function is given copies of those that it uses. */
  value(e: Emitter): Value {
    const { name } = this;
    const [body] = this.operands;
    const captured = [...freeVariables(this)].map((variable) => [variable, e.bound(variable)] as const);
    const copies = captured.map(([variable, { form, mayBeEmpty }]) => {
      const code = e.unit.fresh();
      e.bind(variable, { code, form, mayBeEmpty });
      return code;
    });
    const parameters = this.parameters.map((parameter) => e.declare(parameter));
    const calls = e.unit.constant(e.call('callsOf', MACHINE));
    const definition = e.nested(parameters, () => {
      const result = e.unit.variable(undefined);
      e.emit(js`${calls}.enter();`);
      e.unit.block(js`try`, () => e.emit(js`${result}=${e.convert(freeingValue(e, body), 'sequence')};`));
      e.emit(js`finally{${calls}.depth--;}`);
      return result;
    });
    for (const [variable, value] of captured) e.bind(variable, value);
    const closed = js`((${copies})=>${definition})(${captured.map(([, { code }]) => code)})`;
    const qName = name && e.shared('QName', name.prefix, name.local, name.uri);
    return typed(js`new ${e.unit.helper('Closure')}(${qName},${e.data(this.signature)},${closed})`, this.type);
  }
}
