import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { Kind, TypeBits } from '../../tree/kind.js';
import type { Unit } from '../unit.js';
import type { Axis, NodeTest } from './ast.js';
import type { Context } from './context.js';
import { eachItem, type Loop } from './sequence.js';

export function kindOf(node: Code): Code {
  return js`(tree.type[${node}]&${TypeBits.KindMask})`;
}

/** The type that a test asks for, when comparing types is the whole test. */
export function exactType({ kind, uri, local }: NodeTest, unit: Unit): Code | undefined {
  if (local !== undefined) return unit.type(kind, local, uri ?? '');
  return kind === Kind.Text || kind === Kind.Comment ? js`${kind}` : undefined;
}

/** The condition for a node test, or nothing for `node()`. */
export function emitNodeTest(test: NodeTest, node: Code, unit: Unit): Code | undefined {
  if (test.kind === Kind.None) return undefined;
  const type = exactType(test, unit);
  if (type !== undefined) return js`tree.type[${node}]===${type}`;
  const sameKind = js`${kindOf(node)}===${test.kind}`;
  return test.uri === undefined ? sameKind : js`${sameKind}&&tree.name(${node}).uri===${test.uri}`;
}

export function isReverse(axis: Axis): boolean {
  return axis.startsWith('ancestor') || axis.startsWith('preceding');
}

/** The axes on which the nodes of one parent or one document see overlapping parts of the same list. */
export function isSideways(axis: Axis): boolean {
  return axis.startsWith('preceding') || axis.startsWith('following');
}

/** Whether `axisLoop` can walk the axis against its own direction. */
export function canTurn(axis: Axis): boolean {
  return axis === 'child' || axis === 'descendant' || axis === 'preceding' || axis.endsWith('-sibling');
}

/** The first node that an axis can have, and the one after its last. */
export function axisRange(axis: Axis, from: Code, { unit, declarations }: Context): [Code, Code] {
  switch (axis) {
    case 'child':
    case 'descendant':
      return [js`${from}+1+tree.size[${from}]`, js`tree.end[${from}]`];
    case 'following-sibling':
      return [js`tree.end[${from}]`, unit.call('siblingsEnd', TREE, from)];
    case 'preceding-sibling':
      return [unit.call('firstSibling', TREE, from), from];
    case 'attribute':
      return [js`${from}+1`, unit.call('attributesEnd', TREE, from)];
    case 'descendant-or-self':
      return [from, js`tree.end[${from}]`];
    case 'following':
      return [
        unit.call('followingStart', TREE, from, declarations.habits.followingSkipsContent),
        js`tree.end[tree.root(${from})]`,
      ];
    default:
      return [js`tree.root(${from})+1`, from];
  }
}

function forwardsHead(axis: Axis, from: Code, node: Code, context: Context): Code {
  const [first, limit] = axisRange(axis, from, context);
  const end = context.unit.fresh();
  const next = axis === 'child' || axis.endsWith('-sibling') ? js`${node}=tree.end[${node}]` : js`${node}++`;
  return js`for(var ${node}=${first},${end}=${limit};${node}<${end};${next})`;
}

function backwardsHead(axis: Axis, from: Code, node: Code, unit: Unit): Code {
  const previous = (): Code => js`${node}=${unit.call('previousSibling', TREE, node)}`;
  switch (axis) {
    case 'child':
      return js`for(var ${node}=${unit.call('lastChild', TREE, from)};${node}!==0;${previous()})`;
    case 'following-sibling':
      return js`for(var ${node}=${unit.call('lastSibling', TREE, from)};${node}>${from};${previous()})`;
    case 'preceding-sibling':
      return js`for(var ${node}=${unit.call('previousSibling', TREE, from)};${node}!==0;${previous()})`;
    case 'descendant':
      return js`for(var ${node}=tree.end[${from}]-1;${node}>${from};${node}--)`;
    case 'preceding':
      return js`for(var ${node}=${from}-1;${node}>${unit.variable(js`tree.root(${from})`)};${node}--)`;
    default: {
      const first = axis === 'ancestor' ? js`tree.parent[${from}]` : from;
      return js`for(var ${node}=${first};${node}!==0;${node}=tree.parent[${node}])`;
    }
  }
}

/** The commonest steps are calls: the code is shorter, and V8 has one loop to optimise in place of thousands. */
function typedLoop(axis: Axis, type: Code, origin: Code, unit: Unit, body: (node: Code) => void): void {
  if (axis === 'attribute') {
    const node = unit.variable(unit.call('attributeOfType', TREE, origin, type));
    unit.block(js`if(${node}!==0)`, () => body(node));
    return;
  }
  const node = unit.fresh();
  const [first, next] = [unit.call('childOfType', TREE, origin, type), unit.call('nextOfType', TREE, node, origin)];
  unit.block(js`for(var ${node}=${first};${node}!==0;${node}=${next})`, () => body(node));
}

/**
 * A loop over the nodes of an axis that pass a test, in document order or, if `backwards`, in its reverse. On a sideways
 * axis, `jump` may move the node on before it is tested.
 */
export function axisLoop(
  axis: Axis,
  test: NodeTest,
  origin: Code,
  backwards: boolean,
  context: Context,
  jump?: (node: Code) => void,
): Loop {
  const { unit } = context;
  return (body) => {
    const visit = (node: Code, onAxis?: Code): void => {
      const passes = emitNodeTest(test, node, unit);
      const condition = passes && onAxis ? js`${passes}&&${onAxis}` : (passes ?? onAxis);
      if (condition === undefined) body(node);
      else unit.block(js`if(${condition})`, () => body(node));
    };
    if (axis === 'self') return visit(origin);
    if (axis === 'namespace') {
      const nodes = unit.call('namespaceNodes', TREE, origin, context.declarations.habits.emptyNamespaceNodes);
      return eachItem(nodes, context, (node) => visit(node));
    }
    if (axis === 'parent') {
      const parent = unit.variable(js`tree.parent[${origin}]`);
      return visit(parent, test.kind === Kind.None ? js`${parent}!==0` : undefined);
    }
    const mayBeTyped = context.declarations.optimize && !backwards && (axis === 'child' || axis === 'attribute');
    const type = mayBeTyped ? exactType(test, unit) : undefined;
    if (type !== undefined) return typedLoop(axis, type, origin, unit, body);
    const from = axis === 'preceding' ? unit.variable(unit.call('standIn', TREE, origin)) : origin;
    const node = unit.fresh();
    const head = backwards ? backwardsHead(axis, from, node, unit) : forwardsHead(axis, from, node, context);
    unit.block(head, () => {
      jump?.(node);
      visit(node, membership(axis, test, from, node));
    });
  };
}

/** The axes that scan a range of nodes also meet attributes, and `preceding` meets ancestors. */
function membership(axis: Axis, test: NodeTest, from: Code, node: Code): Code | undefined {
  const notAttribute = test.kind === Kind.None ? js`${kindOf(node)}!==${Kind.Attribute}` : undefined;
  if (axis === 'descendant' || axis === 'following') return notAttribute;
  if (axis === 'descendant-or-self') return notAttribute && js`(${notAttribute}||${node}===${from})`;
  if (axis !== 'preceding') return undefined;
  const notAncestor = js`tree.end[${node}]<=${from}`;
  return notAttribute === undefined ? notAncestor : js`${notAncestor}&&${notAttribute}`;
}
