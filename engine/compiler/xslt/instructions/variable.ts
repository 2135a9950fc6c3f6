import { type Expression, isCall } from '../../xpath/ast.js';
import { isSideways } from '../../xpath/axis.js';
import { emitValue } from '../../xpath/emit.js';
import { UNUSED } from '../../xpath/predicate.js';
import { pathOf } from '../../xpath/rewrites.js';
import { isPositional, typeOf } from '../../xpath/types.js';
import { bind, emitBinding, enter } from '../emit.js';
import type { Binding, BodyContext, Instruction } from '../model.js';

/** Whether a test is only paths, literals and comparisons, which mean the same anywhere and cannot fail. */
function isSelfContained(test: Expression): boolean {
  if (test.kind === 'comparison') return isSelfContained(test.left) && isSelfContained(test.right);
  if (test.kind === 'and' || test.kind === 'or' || isCall(test, 'not')) return test.operands.every(isSelfContained);
  if (test.kind !== 'path') return test.kind === 'context' || test.kind === 'string' || test.kind === 'number';
  return test.start.kind === 'context' && test.steps.every(({ predicates }) => predicates.length === 0);
}

/**
 * A variable for all that comes before or after a node is mostly counted, summed or searched, which a table can do
 * without listing it. So only that node is kept, under a name that no stylesheet can write.
 */
function bindSidewaysPath({ name, element, select }: Binding, outer: BodyContext): BodyContext | undefined {
  if (select?.kind !== 'path' || !outer.declarations.optimize) return undefined;
  const index = select.steps.findIndex(({ axis }) => isSideways(axis));
  if (index < 0 || select.steps.findLastIndex(({ axis }) => isSideways(axis)) > index) return undefined;
  const [origin, steps] = [pathOf(select.start, select.steps.slice(0, index)), select.steps.slice(index)];
  if (typeOf(origin, outer) !== 'node') return undefined;
  if (steps[0].predicates.some((predicate) => isPositional(predicate, outer))) return undefined;
  if (steps.some(({ predicates }) => !predicates.every(isSelfContained))) return undefined;
  const code = outer.unit.hold(emitValue(origin, enter(element, outer)).code);
  const context = bind(`${name}/`, { type: 'node', code }, outer);
  return bind(name, { type: 'nodes', code: UNUSED }, context, pathOf({ kind: 'variable', name: `${name}/` }, steps));
}

export function variableInstruction(binding: Binding): Instruction {
  return {
    textOnly: true,
    emit(context) {
      const { unit } = context;
      const aliased = bindSidewaysPath(binding, context);
      if (aliased !== undefined) return aliased;
      const { type, code, box } = emitBinding(binding, context);
      const held = unit.hold(code);
      return bind(
        binding.name,
        { type, code: held, box: type === 'text' ? (box ?? unit.variable(undefined)) : undefined },
        context,
      );
    },
  };
}
