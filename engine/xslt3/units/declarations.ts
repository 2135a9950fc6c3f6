import { type Code, js, literal, word } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { ANYTHING } from '../../xdm/sequence-type.js';
import { DEPTH, Emitter } from '../../xpath3/expressions/emitter.js';
import { storedForm } from '../../xpath3/expressions/forms.js';
import { freeingValue } from '../../xpath3/expressions/loops.js';
import { nodeTest } from '../../xpath3/expressions/nodes.js';
import { collationOfKey } from '../declarations/indexes.js';
import { declaredType } from '../link/declare.js';
import type { Frame, GlobalVariable, Pattern } from '../link/model.js';
import type { Package } from '../link/package.js';
import type { Stylesheet } from '../link/stylesheet.js';
import { unknownDeclaration } from '../runtime/keys.js';
import { bindSingleton, bodyOf, emitCondition } from './frame.js';

const NODE = word`node`;

/** Gives the variable's `Global`. */
export function globalUnit(global: GlobalVariable): Code {
  const { element, owner, name } = global;
  const frame = global.frame as Frame;
  const e = new Emitter(element.node);
  const compute = e.nested([DEPTH, NODE], () => {
    bindSingleton(e, frame, NODE);
    const type = declaredType(element);
    if (element.is('param'))
      e.bindCode(
        frame.parameters[0],
        e.unit.variable(e.call('suppliedParameter', MACHINE, name, type && e.data(type), DEPTH)),
      );
    global.type ??= element.is('param') ? ANYTHING : frame.body.type;
    return e.convert(freeingValue(e, bodyOf(frame, owner.stylesheet, true)), storedForm(global.type));
  });
  return e.unit.finish(js`new ${e.unit.helper('Global')}(machine,${element.word('name')},${compute})`);
}

/** Emits `body` for when the node matches one of some patterns. */
function whenAny(e: Emitter, patterns: readonly Pattern[], stylesheet: Stylesheet, body: () => void): void {
  const matches = e.unit.variable(false);
  for (const pattern of patterns) {
    const test = pattern.type.is === 'item' ? undefined : nodeTest(e, pattern.type, NODE);
    e.unit.block(js`if(${test ?? literal(true)}&&!${matches})`, () =>
      e.emit(js`${matches}=${emitCondition(e, pattern, NODE, stylesheet)};`),
    );
  }
  e.unit.block(js`if(${matches})`, body);
}

/** Gives the `Key`. */
export function keyUnit({ keys, stylesheet }: Package, name: string): Code {
  const { elements, parts } = keys.get(name) ?? unknownDeclaration('key', name);
  const e = new Emitter(elements[0].node);
  const build = e.nested([DEPTH, word`root`, word`add`], () => {
    const hasNamespaces = parts.some(({ patterns }) =>
      patterns.some(({ type }) => type.is === 'node' && type.kind === Kind.Namespace),
    );
    const everyNode = hasNamespaces
      ? js`for(var node of ${e.call('withNamespaceNodes', js`tree`, js`root`)})`
      : js`for(var node=root,end=tree.end[root];node<end;node++)`;
    e.unit.block(everyNode, () => {
      for (const { patterns, frame } of parts) {
        bindSingleton(e, frame, NODE);
        whenAny(e, patterns, stylesheet, () =>
          e.emit(js`add(${e.convert(freeingValue(e, bodyOf(frame, stylesheet)), 'sequence')},node);`),
        );
      }
    });
    return literal(undefined);
  });
  const collation = e.call('collationNamed', collationOfKey(elements[0]), '');
  return e.unit.finish(
    js`new ${e.unit.helper('Key')}(machine,${name},${collation},${elements[0].flag('composite') ?? false},${build})`,
  );
}

/** Gives the `Accumulator`. Of two rules that match, the later counts. */
export function accumulatorUnit({ accumulators, stylesheet }: Package, name: string): Code {
  const { element, initial, rules } = accumulators.get(name) ?? unknownDeclaration('accumulator', name);
  const e = new Emitter(element.node);
  const resultOf = (frame: Frame): Code => {
    bindSingleton(e, frame, NODE);
    return e.convert(freeingValue(e, bodyOf(frame, stylesheet)), 'sequence');
  };
  const first = e.nested([DEPTH, NODE], () => resultOf(initial as Frame));
  const step = e.nested([DEPTH, NODE, word`isAtEnd`, word`value`], () => {
    for (const { patterns, isAtEnd, frame } of rules.toReversed()) {
      const apply = (): void => {
        e.declare(frame.parameters[0], { code: word`value`, form: 'sequence', mayBeEmpty: true });
        e.emit(js`return ${resultOf(frame)};`);
      };
      e.unit.block(js`if(isAtEnd===${isAtEnd})`, () => whenAny(e, patterns, stylesheet, apply));
    }
    return js`value`;
  });
  return e.unit.finish(js`new ${e.unit.helper('Accumulator')}(machine,${name},${first},${step})`);
}
