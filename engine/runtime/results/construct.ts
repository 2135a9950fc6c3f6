import { isNCName } from '../../base/characters.js';
import type { Value } from '../../core/machine/function-definition.js';
import { ownDeclarations } from '../../core/nodes/axes.js';
import { isNodes, stringOf } from '../../core/values/conversions.js';
import { LiteralTag, type Output } from '../../output/output.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import type { Xslt1Machine } from '../program.js';
import type { Fragment } from './fragment.js';

/* The instructions that make nodes, with the recoveries that XSLT 1.0 allows. `at` is the instruction. */

export function misplacedAttribute(machine: Xslt1Machine, at: number): void {
  machine.warn(
    'an attribute or namespace node is left out, because it must come before the children of an element',
    at,
  );
}

export function copyNode(machine: Xslt1Machine, out: Output, node: number, at: number): void {
  const { tree } = machine;
  const kind = tree.kind(node);
  if (kind < Kind.Attribute) out.copy(node);
  else if (kind === Kind.Attribute) {
    if (!out.attributeFrom(tree.name(node), node)) misplacedAttribute(machine, at);
  } else if (!out.namespace(tree.name(node).local, tree.value(node))) misplacedAttribute(machine, at);
}

/** xsl:copy-of */
export function copyValue(machine: Xslt1Machine, out: Output, value: Value, at: number): void {
  if (typeof value !== 'object') out.text(stringOf(machine, value));
  else if (!isNodes(value)) (value as Fragment).copyTo(out);
  else for (let index = 0; index < value.length; index++) copyNode(machine, out, value[index], at);
}

/** Starts a copy that has only the namespaces which the element declares itself. */
export function startBareCopy(tree: Tree, out: Output, element: number): void {
  if (tree.extra[element] === tree.extra[tree.parent[element]]) out.startElement(tree.name(element));
  else out.startLiteral(new LiteralTag(tree.name(element), ownDeclarations(tree, element), []));
}

export function addComment(out: Output, text: string): void {
  out.comment(text.includes('-') ? text.replace(/-(?=-|$)/g, '- ') : text);
}

export function addInstruction(machine: Xslt1Machine, out: Output, target: string, text: string, at: number): void {
  const isAllowed = machine.habits.anyInstructionTarget
    ? target !== '' && !target.includes('>')
    : isNCName(target) && target.toLowerCase() !== 'xml';
  if (isAllowed) out.instruction(target, text.replaceAll('?>', '? >'));
  else machine.warn(`"${target}" cannot be the name of a processing instruction, so it is left out`, at);
}

/** The value of an attribute, comment or processing instruction whose content could hold other nodes than text. */
export function textContent(machine: Xslt1Machine, content: Fragment, at: number): string {
  if (!content.hasStructure || machine.habits.contentAsString) return content.string;
  const { text, skipped } = content.topLevelText();
  if (skipped) machine.warn('only text can stand here, so other nodes are left out', at);
  return text;
}
