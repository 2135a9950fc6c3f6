import { XsltError } from '../../../base/errors.js';
import { suggestion } from '../../../base/likeness.js';
import { type Code, js, literal, word } from '../../../codegen/code.js';
import { TREE } from '../../../codegen/unit.js';
import type { Expression } from '../../xpath/ast.js';
import { visiting } from '../../xpath/context.js';
import { emitNodes, emitString, emitValue } from '../../xpath/emit.js';
import { sequenceOf } from '../../xpath/path.js';
import { alternativesOf, emitMatch } from '../../xpath/pattern.js';
import { isNodeSet, typeOf } from '../../xpath/types.js';
import { enter } from '../emit.js';
import type { BodyContext, KeyDefinition } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';
import { DEPTH, NODE, NOWHERE, openUnit, plainUnit } from './frame.js';

const INDEX = word`index`;

function emitEntries(use: Expression, context: BodyContext): void {
  const { unit, node } = context;
  const add = (value: Code): void => unit.emit(js`index.add(${value},${node});`);
  const type = typeOf(use, context);
  if (isNodeSet(type))
    sequenceOf(use, context, false).each((holder) => unit.emit(js`index.addByNode(${holder},${node});`));
  else if (type !== 'any') add(emitString(use, context));
  else
    unit.block(js`for(const value of ${unit.helper('stringsOf')}(machine,${emitValue(use, context).code}))`, () =>
      add(js`value`),
    );
}

/** libxslt builds all of a document's keys at once. That shows only in the serial ids that some keys hand out. */
function keysWithIds({ keys }: Stylesheet): string[] {
  const hasIds = ({ element }: KeyDefinition): boolean => element.attribute('use')?.includes('generate-id(') === true;
  return [...keys]
    .flatMap(([name, definitions]) => definitions.filter(hasIds).map(({ element }) => ({ name, ...element.level })))
    .sort((first, second) => second.precedence - first.precedence)
    .map(({ name }) => name);
}

/**
 * Takes an empty index, a root and the depth, and fills the index (XSLT 1.0, section 12.2). It may return the keys to
 * build next.
 */
export function keyUnit(stylesheet: Stylesheet, name: string): Code {
  const definitions = stylesheet.keys.get(name);
  if (definitions === undefined) {
    if (stylesheet.habits.unknownKeysAreEmpty)
      return plainUnit(openUnit(stylesheet, NOWHERE, false), [INDEX, NODE, DEPTH], () => {});
    throw new XsltError('TRANSFORM_FAILED', `there is no key named "${name}"`, {
      hint: suggestion(name, stylesheet.keys.keys()),
    });
  }
  const outer = openUnit(stylesheet, definitions[0].element, false);
  const { unit } = outer;
  return plainUnit(outer, [INDEX, NODE, DEPTH], () => {
    const [node, end] = [unit.fresh(), unit.fresh()];
    const fromRoot = visiting(outer, NODE, literal(1), literal(1));
    const selected = definitions.map(({ element, match, selects }) =>
      selects ? unit.hold(emitNodes(match, enter(element, fromRoot))) : undefined,
    );
    unit.block(js`for(var ${node}=node,${end}=tree.end[node];${node}<${end};${node}++)`, () => {
      for (const [index, { element, match, use }] of definitions.entries()) {
        const context = enter(element, visiting(outer, node, literal(1), literal(1)));
        const add = (): void => emitEntries(use, context);
        const nodes = selected[index];
        if (nodes !== undefined) unit.block(js`if(${unit.call('includesNode', TREE, nodes, node)})`, add);
        else for (const alternative of alternativesOf(match)) emitMatch(alternative, node, context, add);
      }
    });
    if (stylesheet.habits.serialIds) unit.emit(js`return [${keysWithIds(stylesheet)}];`);
  });
}
