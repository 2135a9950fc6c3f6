import { type Code, js, literal } from '../../../codegen/code.js';
import { MACHINE, TREE } from '../../../codegen/unit.js';
import { CONTEXT, type Expression, ROOT } from '../../xpath/ast.js';
import { visiting } from '../../xpath/context.js';
import { emitNodes, emitNumber, emitSequence, emitString } from '../../xpath/emit.js';
import { UNUSED } from '../../xpath/predicate.js';
import { eachItem, fromArray, Order, type Sequence } from '../../xpath/sequence.js';
import { typeOf } from '../../xpath/types.js';
import { checkAttributes } from '../attributes.js';
import type { StyleElement } from '../element.js';
import { emitOptionalString } from '../emit.js';
import {
  constantOf,
  optionalExpression,
  optionalValueTemplate,
  type Reading,
  type ValueTemplate,
} from '../expressions.js';
import { allOrNothing, skippable } from '../look-ahead.js';
import type { BodyContext } from '../model.js';
import { Tolerance } from '../problems.js';
import { Usage, Uses } from '../usage.js';

/** An xsl:sort. */
export interface SortKey {
  readonly element: StyleElement;
  readonly select: Expression;
  /** The values of `SETTINGS`. */
  readonly settings: readonly (ValueTemplate | undefined)[];
}

const SETTINGS = ['data-type', 'order', 'lang', 'case-order'];
const CHOICES = [['text', 'number'], ['ascending', 'descending'], undefined, ['upper-first', 'lower-first']];

export function readSortKey(element: StyleElement, reading: Reading): SortKey {
  checkAttributes(element, ['select', ...SETTINGS], reading.problems);
  const settings = SETTINGS.map((attribute, index) => {
    const template = optionalValueTemplate(element, attribute, reading);
    const value = constantOf(template);
    const choices = CHOICES[index];
    if (value !== undefined && choices !== undefined && !choices.includes(value) && !value.includes(':')) {
      reading.problems.tolerate(
        Tolerance.Any,
        element,
        `${attribute} must be "${choices.join('" or "')}", not "${value}"`,
        {
          attribute,
        },
      );
    }
    return template;
  });
  return {
    element,
    select: optionalExpression(element, 'select', reading.with({ usage: new Usage() })) ?? CONTEXT,
    settings,
  };
}

/** The nodes that an instruction selects, in the order in which it takes them. */
export function emitSelected(select: Expression, context: BodyContext): Sequence {
  const staysInDocument = (operand: Expression): boolean =>
    [CONTEXT, ROOT].includes(operand.kind === 'path' ? operand.start : operand);
  if (
    !context.stylesheet.habits.unionsKeepDocumentsApart ||
    select.kind !== 'union' ||
    select.operands.every(staysInDocument)
  ) {
    return emitSequence(select, context);
  }
  const { unit } = context;
  const operands = (): Code[] => select.operands.map((operand) => unit.hold(emitNodes(operand, context)));
  return fromArray(() => unit.call('unionByDocument', TREE, js`[${operands()}]`), context);
}

function emitSorted(select: Expression, keys: readonly SortKey[], context: BodyContext): Code {
  const { unit } = context;
  const nodes = unit.hold(emitNodes(select, context));
  const columns = keys.map(({ element, select: key, settings }) => {
    const here = context.with({ site: element });
    const values = unit.variable(js`[]`);
    // A sort key becomes a string first, so only a boolean's number is not what number() gives.
    const numeric = constantOf(settings[0]) === 'number' && !['boolean', 'any'].includes(typeOf(key, here));
    const emitKey = numeric ? emitNumber : emitString;
    allOrNothing(here, () =>
      eachItem(nodes, here, (node, position, size) => {
        const push = (): void => unit.emit(js`${values}.push(${emitKey(key, visiting(here, node, position, size))});`);
        skippable(here, push, context.stylesheet.lookAhead?.effects.of(element));
      }),
    );
    return js`[${[values, ...settings.map((setting) => emitOptionalString(setting, here))]}]`;
  });
  return unit.call('sortNodes', MACHINE, nodes, js`[${columns}]`);
}

/** Emits a loop over the nodes that an instruction selects. `usage` is that of the code in the loop. */
export function emitSelection(
  select: Expression,
  keys: readonly SortKey[],
  usage: Usage,
  context: BodyContext,
  body: (context: BodyContext) => void,
): void {
  const { unit } = context;
  const visit = (node: Code, position: Code, size: Code, single = false): void =>
    body(visiting(context, node, position, size).with({ tail: single ? context.tail : undefined }));
  const sequence =
    keys.length > 0 ? fromArray(() => emitSorted(select, keys, context), context, true) : emitSelected(select, context);
  if (sequence.order === Order.Single) sequence.each((node) => visit(node, literal(1), literal(1), true));
  else if (sequence.array !== undefined) eachItem(sequence.array(), context, visit, 0, sequence.isScattered);
  else if (usage.has(Uses.Size)) eachItem(emitNodes(select, context), context, visit);
  else if (!usage.has(Uses.Position)) sequence.each((node) => visit(node, UNUSED, UNUSED));
  else {
    const position = unit.variable(0);
    sequence.each((node) => {
      unit.emit(js`${position}++;`);
      visit(node, position, UNUSED);
    });
  }
}
