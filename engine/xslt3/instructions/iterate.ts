import { type Code, js } from '../../codegen/code.js';
import { ANYTHING, both, MANY, NOTHING } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { Nothing } from '../../xpath3/expressions/basic.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, Instruction, Role, Variable } from '../../xpath3/expressions/expression.js';
import { formOf } from '../../xpath3/expressions/forms.js';
import { Focus } from '../../xpath3/expressions/loops.js';
import { parametersOf } from '../link/declare.js';
import type { ParameterDeclaration } from '../link/model.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import { Effect, expressionIn, type Reader, refocused, selectOrBody } from './context.js';
import { passedBy } from './templates.js';
import { bindingValue, hasDefault } from './variables.js';

/** What xsl:next-iteration and xsl:break need of their loop. */
interface Iteration {
  readonly parameters: readonly (ParameterDeclaration & { readonly variable: Variable })[];
  /** The variable that xsl:break sets, while the loop is emitted. */
  isOver?: Code;
}

const iterations = new WeakMap<StyleElement, Iteration>();

/** Its operands are the items, the body, xsl:on-completion, and the first values of the parameters. */
class Iterate extends Instruction {
  constructor(
    private readonly iteration: Iteration,
    private readonly focus: Focus,
    operands: Expression[],
  ) {
    super({ item: both(operands[1].type, operands[2].type).item, least: 0, most: MANY }, operands);
  }

  override role(index: number): Role {
    return index === 1 ? Role.Repeated : index === 2 ? Role.Apart : Role.Once;
  }

  override get binds(): readonly Variable[] {
    return [...this.focus.variables, ...this.iteration.parameters.map(({ variable }) => variable)];
  }

  push(e: Emitter): void {
    const { iteration } = this;
    const [items, body, completion, ...values] = this.operands;
    const names = iteration.parameters.map(({ variable }, index) => e.declare(variable, e.value(values[index])));
    const kept = names.filter((_, index) => iteration.parameters[index].variable.type.item.is !== 'atomic');
    e.unit.escapable((leave) => {
      iteration.isOver = e.unit.variable(false);
      this.focus.loop(e, items, () => {
        const mark = e.unit.variable(js`tree.count`);
        e.push(body);
        e.emit(js`if(${iteration.isOver})${leave}`);
        e.emit(js`if(tree.count>${mark})${e.out}.release(${mark},[${kept}]);`);
        e.blame();
      });
      e.push(completion);
    });
  }
}

export const readIterate: Reader = (outer, body) => {
  const { site } = outer;
  const items = expressionIn(outer, 'select');
  const parameters = parametersOf(site).map((each) => ({ ...each, variable: new Variable(each.type ?? ANYTHING) }));
  const iteration: Iteration = { parameters };
  iterations.set(site, iteration);
  let context = outer;
  const values = parameters.map(({ name, element, type, variable }) => {
    if (!hasDefault(context.at(element), type))
      element.fail('XTSE3520', 'a parameter of xsl:iterate needs a first value');
    const value = bindingValue(context.at(element), body, 'XTTE0570', type);
    context = context.bind(name, variable);
    return value;
  });
  const [ending] = site.leading('on-completion', parameters.length);
  if (ending !== undefined) validate(ending);
  const completion =
    ending === undefined ? new Nothing() : selectOrBody(context.at(ending).withFocus(undefined), body, 'XTSE3125');
  const focus = Focus.over(items);
  const each = body(refocused(context, focus), parameters.length + (ending === undefined ? 0 : 1));
  return new Iterate(iteration, focus, [items, each, completion, ...values]);
};

/** The loop in whose tail position an instruction stands (XSLT 3.0, section 7.2). */
function iterationAround(instruction: StyleElement): Iteration {
  for (let inner = instruction; ; ) {
    const parent = inner.parent as StyleElement;
    const following = parent.children.slice(parent.children.indexOf(inner) + 1);
    const isLast =
      parent.is('choose') ||
      following.every((each) => typeof each !== 'string' && (each.is('fallback') || each.is('catch')));
    const found = iterations.get(parent);
    if (isLast && found !== undefined) return found;
    if (!isLast || !['if', 'choose', 'when', 'otherwise', 'try', 'catch'].some((name) => parent.is(name))) {
      let ancestor: StyleElement | undefined = parent;
      while (ancestor !== undefined && !ancestor.is('iterate')) ancestor = ancestor.parent;
      instruction.fail(
        ancestor === undefined ? 'XTSE0010' : 'XTSE3120',
        `${instruction.name.text} must be the last thing that xsl:iterate does`,
      );
    }
    inner = parent;
  }
}

export const readNextIteration: Reader = (context, body) => {
  const { parameters } = iterationAround(context.site);
  const passed = passedBy(context, body, context.site.parts('with-param')).map(({ name, element, value }) => {
    const parameter =
      parameters.find((each) => each.name === name) ??
      element.fail('XTSE3130', `xsl:iterate has no parameter ${element.word('name')}`);
    return {
      variable: parameter.variable,
      value: coerce(value, parameter.variable.type, `the parameter $${element.word('name')}`, 'XTTE0590'),
    };
  });
  return new Effect(
    NOTHING,
    passed.map(({ value }) => value),
    (e, ...values) => {
      const next = values.map((value, index) => e.unit.variable(e.as(value, formOf(passed[index].variable.type))));
      for (const [index, { variable }] of passed.entries()) e.emit(js`${e.bound(variable).code}=${next[index]};`);
    },
  );
};

export const readBreak: Reader = (context, body) => {
  const iteration = iterationAround(context.site);
  return new Break(iteration, selectOrBody(context, body, 'XTSE3125'));
};

/** It stands last, so nothing more is done before the loop sees that it is over. */
class Break extends Instruction {
  constructor(
    private readonly iteration: Iteration,
    content: Expression,
  ) {
    super(content.type, [content]);
  }

  push(e: Emitter): void {
    e.push(this.operands[0]);
    e.emit(js`${this.iteration.isOver}=true;`);
  }
}
