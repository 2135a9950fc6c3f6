import { type Code, join, js, literal } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { Kind, TypeBits } from '../../tree/kind.js';
import {
  eitherItem,
  type ItemType,
  isItemSubtype,
  MANY,
  NODE,
  NONE,
  nodeOfKind,
  one,
} from '../../xdm/sequence-type.js';
import { type Axis, isReverse } from '../syntax/ast.js';
import type { Emitter } from './emitter.js';
import { type Body, Expression, located, Order, Stream } from './expression.js';
import { typed, type Value } from './forms.js';

export const kindOf = (node: Code): Code => js`(tree.type[${node}]&${TypeBits.KindMask})`;

/** The type that a test asks for, when comparing types is the whole test. */
function exactType(e: Emitter, test: ItemType): Code | undefined {
  if (test.is !== 'node') return undefined;
  if (test.local !== undefined && test.uri !== undefined) return e.unit.type(test.kind, test.local, test.uri);
  return test.kind === Kind.Text || test.kind === Kind.Comment ? literal(test.kind) : undefined;
}

/** The condition that a node is of a type; nothing for `node()`. */
export function nodeTest(e: Emitter, test: ItemType, node: Code): Code | undefined {
  if (test.is !== 'node') return literal(false);
  if (test.kind === Kind.None) return undefined;
  if (test.element !== undefined) return e.call('matchesItem', TREE, node, e.data(test));
  const type = exactType(e, test);
  if (type !== undefined) return js`tree.type[${node}]===${type}`;
  const sameKind = js`${kindOf(node)}===${test.kind}`;
  if (test.local !== undefined) return js`${sameKind}&&tree.name(${node}).local===${test.local}`;
  return test.uri === undefined ? sameKind : js`${sameKind}&&tree.name(${node}).uri===${test.uri}`;
}

/** The head of a loop in the direction of an axis, and what a node that it meets must satisfy besides the test. */
function walk(e: Emitter, axis: Axis, from: Code, node: Code, mayBeAttribute: boolean): [head: Code, condition?: Code] {
  const end = e.unit.fresh();
  const range = (first: Code, limit: Code, next = js`${node}++`): Code =>
    js`for(var ${node}=${first},${end}=${limit};${node}<${end};${next})`;
  const notAttribute = mayBeAttribute ? js`${kindOf(node)}!==${Kind.Attribute}` : undefined;
  const [content, after, sibling] = [
    js`${from}+1+tree.size[${from}]`,
    js`tree.end[${from}]`,
    js`${node}=tree.end[${node}]`,
  ];
  switch (axis) {
    case 'child':
      return [range(content, after, sibling)];
    case 'descendant':
      return [range(content, after), notAttribute];
    case 'descendant-or-self':
      return [range(from, after), notAttribute && js`(${notAttribute}||${node}===${from})`];
    case 'attribute':
      return [range(js`${from}+1`, e.call('attributesEnd', TREE, from))];
    case 'following-sibling':
      return [range(after, e.call('siblingsEnd', TREE, from), sibling)];
    case 'following':
      return [range(e.call('followingStart', TREE, from, false), e.call('followingEnd', TREE, from)), notAttribute];
    case 'preceding-sibling': {
      const previous = (of: Code): Code => e.call('previousSibling', TREE, of);
      return [js`for(var ${node}=${previous(from)};${node}!==0;${node}=${previous(node)})`];
    }
    case 'preceding': {
      const start = e.unit.variable(e.call('standIn', TREE, from));
      const notAncestor = js`tree.end[${node}]<=${start}`;
      const head = js`for(var ${node}=${start}-1,${end}=tree.root(${from});${node}>${end};${node}--)`;
      return [head, notAttribute ? js`${notAncestor}&&${notAttribute}` : notAncestor];
    }
    default:
      return [
        js`for(var ${node}=${axis === 'ancestor' ? js`tree.parent[${from}]` : from};${node}!==0;${node}=tree.parent[${node}])`,
      ];
  }
}

/** The type of the nodes that a step gives. */
export function typeOnAxis(axis: Axis, test: ItemType, origin: ItemType): ItemType {
  if (axis === 'self' && isItemSubtype(origin, test)) return origin;
  if (axis !== 'attribute' && axis !== 'namespace') return test;
  const principal = nodeOfKind(axis === 'attribute' ? Kind.Attribute : Kind.Namespace);
  return isItemSubtype(test, principal) ? test : isItemSubtype(principal, test) ? principal : NONE;
}

/** The order of the nodes that a step gives from nodes in a known order. */
export function orderAfter(before: Order, axis: Axis, isSingle: boolean): Order {
  if (axis === 'self') return before;
  if (before === Order.Single) {
    if (isSingle) return Order.Single;
    if (isReverse(axis)) return Order.Distinct;
    return axis.startsWith('descendant') || axis === 'following' ? Order.Ordered : Order.Flat;
  }
  if (axis === 'attribute' || axis === 'namespace') return before <= Order.Ordered ? Order.Flat : before;
  if (axis === 'child') return before === Order.Flat || before === Order.Unknown ? before : Order.Distinct;
  return before === Order.Flat && axis.startsWith('descendant') ? Order.Ordered : Order.Unknown;
}

/** The nodes on an axis from each node of its operand, in the direction of the axis. */
export class Step extends Stream {
  constructor(
    origin: Expression,
    readonly axis: Axis,
    readonly nodeType: ItemType,
  ) {
    const isNamed = nodeType.is === 'node' && nodeType.local !== undefined && nodeType.uri !== undefined;
    const isSingle = axis === 'self' || axis === 'parent' || (axis === 'attribute' && isNamed);
    const item = typeOnAxis(axis, nodeType, origin.type.item);
    super({ item: item.is === 'none' ? NODE : item, least: 0, most: isSingle ? origin.type.most : MANY }, [origin]);
  }

  override get order(): Order {
    return orderAfter(this.operands[0].order, this.axis, this.type.most <= 1);
  }

  override get isSafe(): boolean {
    return true;
  }

  /** The first node as one call, if that can be. A step from node 0 gives node 0. */
  first(e: Emitter): Code | undefined {
    const { axis, nodeType } = this;
    const [origin] = this.operands;
    if (origin.type.most > 1) return undefined;
    if (axis === 'parent' && isItemSubtype(NODE, nodeType)) return js`tree.parent[${e.as(origin, 'node')}]`;
    const type = axis === 'child' || axis === 'attribute' ? exactType(e, nodeType) : undefined;
    return type && e.call(axis === 'child' ? 'childOfType' : 'attributeOfType', TREE, e.as(origin, 'node'), type);
  }

  override value(e: Emitter): Value {
    const first = this.type.most <= 1 ? this.first(e) : undefined;
    return first === undefined ? super.value(e) : typed(first, this.type);
  }

  override exists(e: Emitter): Code {
    const first = this.first(e);
    return first === undefined ? super.exists(e) : js`(${first}!==0)`;
  }

  each(e: Emitter, body: Body): void {
    e.each(this.operands[0], (origin) => this.from(e, e.unit.hold(e.convert(origin, 'node')), body));
  }

  private from(e: Emitter, origin: Code, body: Body): void {
    const { axis, nodeType } = this;
    const { unit } = e;
    const visit = (node: Code, ...conditions: (Code | undefined)[]): void => {
      const all = conditions.filter((condition) => condition !== undefined);
      if (all.length === 0) body({ code: node, form: 'node' });
      else unit.block(js`if(${join(all, js`&&`)})`, () => body({ code: node, form: 'node' }));
    };
    const type = axis === 'child' || axis === 'attribute' ? exactType(e, nodeType) : undefined;
    if (axis === 'self') visit(origin, nodeTest(e, nodeType, origin));
    else if (axis === 'namespace') {
      e.eachOfList(e.call('namespaceNodes', TREE, origin, false), NODE, ({ code }) =>
        visit(code, nodeTest(e, nodeType, code)),
      );
    } else if (axis === 'parent' || (axis === 'attribute' && type !== undefined)) {
      const node = unit.variable(type ? e.call('attributeOfType', TREE, origin, type) : js`tree.parent[${origin}]`);
      visit(node, js`${node}!==0`, type ? undefined : nodeTest(e, nodeType, node));
    } else if (type !== undefined) {
      const node = unit.fresh();
      const [first, next] = [e.call('childOfType', TREE, origin, type), e.call('nextOfType', TREE, node, origin)];
      unit.block(js`for(var ${node}=${first};${node}!==0;${node}=${next})`, () => visit(node));
    } else {
      const node = unit.fresh();
      const kind = nodeType.is === 'node' ? nodeType.kind : Kind.None;
      const [head, condition] = walk(e, axis, origin, node, kind === Kind.None || kind === Kind.Attribute);
      unit.block(head, () => visit(node, nodeTest(e, nodeType, node), condition));
    }
  }
}

/** A union of steps to the children and attributes of one node. One walk meets them all in order. */
export class Members extends Stream {
  constructor(
    origin: Expression,
    private readonly steps: readonly Step[],
  ) {
    super({ item: steps.map(({ type }) => type.item).reduce(eitherItem), least: 0, most: MANY }, [origin]);
  }

  override get order(): Order {
    return Order.Flat;
  }

  override get isSafe(): boolean {
    return true;
  }

  each(e: Emitter, body: Body): void {
    const origin = e.unit.hold(e.as(this.operands[0], 'node'));
    const [node, end] = [e.unit.fresh(), e.unit.fresh()];
    const tests = this.steps.map(({ type }) => nodeTest(e, type.item, node) ?? js`${kindOf(node)}!==${Kind.Attribute}`);
    const head = js`for(var ${node}=${origin}+1,${end}=tree.end[${origin}];${node}<${end};${node}=tree.end[${node}])`;
    e.unit.block(js`${head}if(${join(tests, js`||`)})`, () => body({ code: node, form: 'node' }));
  }
}

/** `/` */
export class Root extends Expression {
  constructor(node: Expression) {
    super(one(nodeOfKind(Kind.Root)), [node]);
  }

  value(e: Emitter): Value {
    return typed(e.call('documentRoot', TREE, e.as(this.operands[0], 'node')), this.type);
  }
}

/** Nodes in document order, without repeats. */
export class Sorted extends Expression {
  constructor(operand: Expression) {
    super(operand.type, [operand]);
  }

  override get order(): Order {
    return Order.Ordered;
  }

  override get isSafe(): boolean {
    return true;
  }

  override exists(e: Emitter): Code {
    return e.exists(this.operands[0]);
  }

  value(e: Emitter): Value {
    const [operand] = this.operands;
    if (!operand.isStream) return typed(e.call('sortedNodes', TREE, e.list(operand)), this.type);
    const list = e.unit.variable(js`[]`);
    e.each(operand, (item) => {
      const node = e.convert(item, 'node');
      e.emit(operand.order <= Order.Distinct ? js`${list}.push(${node});` : js`${e.call('gather', TREE, list, node)};`);
    });
    return typed(e.call('inDocumentOrder', TREE, list), this.type);
  }
}

export const sorted = (nodes: Expression): Expression => (nodes.order <= Order.Ordered ? nodes : new Sorted(nodes));

/** For a reader to whom neither order nor repeats matter. */
export const anyOrder = (nodes: Expression): Expression =>
  nodes instanceof Sorted ? located(nodes.at, nodes.operands[0]) : nodes;

/** For a reader to whom order does not matter. */
export const withoutRepeats = (nodes: Expression): Expression =>
  nodes instanceof Sorted && nodes.operands[0].order <= Order.Distinct ? anyOrder(nodes) : nodes;
