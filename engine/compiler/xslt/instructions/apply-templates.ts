import type { Code } from '../../../codegen/code.js';
import { js } from '../../../codegen/code.js';
import { CONTEXT, type Expression } from '../../xpath/ast.js';
import { ANY_NODE } from '../../xpath/parser.js';
import { childrenAmong, modeOf } from '../attributes.js';
import type { StyleElement } from '../element.js';
import { DEEPER, emitCall, enter } from '../emit.js';
import { optionalExpression, type Reading } from '../expressions.js';
import { emitPrefetch, skippable } from '../look-ahead.js';
import type { BodyContext, Instruction } from '../model.js';
import { Uses } from '../usage.js';
import { emitArguments, readArguments } from './call-template.js';
import { emitSelection, readSortKey, type SortKey } from './selection.js';

export const CHILDREN: Expression = {
  kind: 'path',
  start: CONTEXT,
  steps: [{ axis: 'child', test: ANY_NODE, predicates: [] }],
};

/** `parameters` is a list of names and values. */
export function emitApply(
  select: Expression,
  keys: readonly SortKey[],
  mode: string,
  parameters: Code | undefined,
  context: BodyContext,
): void {
  const { unit, stylesheet, out } = context;
  const rules = unit.link(['mode', context.deep, [mode, 0, stylesheet.highest]]);
  emitSelection(select, keys, stylesheet.mode(mode).usage, context, (inner) => {
    const call = (depth: Code): Code =>
      js`${rules}(${[out, inner.node, inner.position, inner.size, depth, parameters]})`;
    skippable(inner, () => emitCall(call, inner), stylesheet.lookAhead?.effects.ofMode(mode));
  });
}

export function applyTemplates(element: StyleElement, reading: Reading): Instruction {
  const select = optionalExpression(element, 'select', reading) ?? CHILDREN;
  const mode = modeOf(element, reading.problems);
  // A mode with no rules has units too: see `allUnits`.
  reading.stylesheet.mode(mode).appliedBy ??= element;
  const content = childrenAmong(element, ['sort', 'with-param'], reading.problems);
  const keys = content.filter((child) => child.is('sort')).map((sort) => readSortKey(sort, reading));
  const bindings = readArguments(content, reading);
  return {
    textOnly: false,
    emit(context) {
      const passed = [...emitArguments(bindings, context)];
      const parameters = passed.length === 0 ? undefined : context.unit.variable(js`[${passed}]`);
      const here = enter(element, context);
      emitPrefetch(select, element, here);
      emitApply(select, keys, mode, parameters, here);
    },
  };
}

/** XSLT 1.0, section 5.6. */
export function applyImports(element: StyleElement, reading: Reading): Instruction {
  childrenAmong(element, [], reading.problems);
  reading.usage.add(Uses.Rule | Uses.Position | Uses.Size);
  return {
    textOnly: false,
    emit(context) {
      const { unit, out, node, position, size, rule } = enter(element, context);
      const problem =
        'xsl:apply-imports needs a current template rule, and there is none in xsl:for-each or a global variable';
      unit.makesCalls = true;
      unit.emit(js`if(${rule}===undefined)${unit.call('fail', 'TRANSFORM_FAILED', problem)};`);
      unit.emit(js`machine.link(${rule})(${[out, node, position, size, DEEPER]});`);
    },
  };
}
