import { Kind } from '../../tree/kind.js';
import { type Expression, isCall, type StaticType, type Step } from './ast.js';
import { type Context, findVariable } from './context.js';
import { dependenciesOf, isFocusFree } from './dependencies.js';
import { resolveCall } from './functions/resolve.js';

/** The part of a context that analysis needs. */
export type Statics = Pick<Context, 'declarations' | 'variables'>;

export function typeOf(expression: Expression, statics: Statics): StaticType {
  const { optimize } = statics.declarations;
  switch (expression.kind) {
    case 'string':
      return 'string';
    case 'number':
    case 'arithmetic':
    case 'negation':
      return 'number';
    case 'and':
    case 'or':
    case 'comparison':
      return 'boolean';
    case 'context':
    case 'root':
      return 'node';
    case 'union':
      return 'nodes';
    case 'variable':
      return (
        findVariable(expression.name, statics)?.value.type ?? statics.declarations.globalType(expression.name) ?? 'any'
      );
    case 'call':
      return resolveCall(expression, statics.declarations).returns;
    case 'path': {
      const single = optimize && expression.steps.every((step) => selectsAtMostOne(step, statics));
      return single && typeOf(expression.start, statics) === 'node' ? 'node' : 'nodes';
    }
    case 'filter': {
      const single = expression.predicates.some((predicate) => picksOne(predicate, statics));
      return optimize && (single || typeOf(expression.base, statics) === 'node') ? 'node' : 'nodes';
    }
    case 'computed':
      return expression.value.type;
    case 'failure':
      return 'any';
  }
}

export function isNodeSet(type: StaticType): boolean {
  return type === 'node' || type === 'nodes';
}

/** Whether a predicate looks at the context position or size, as one that may be a number does. */
export function isPositional(predicate: Expression, statics: Statics): boolean {
  if (predicate.kind === 'path' && predicate.start.kind === 'context') return false;
  const type = typeOf(predicate, statics);
  if (type === 'number' || type === 'any') return true;
  const { position, size } = dependenciesOf(predicate, statics);
  return position || size;
}

/** `N`, for the predicates `[N]` and `[position() = N]` where N is a number. */
export function wantedPosition(predicate: Expression, statics: Statics): Expression | undefined {
  let wanted = predicate;
  if (predicate.kind === 'comparison' && predicate.operator === '=') {
    if (isCall(predicate.left, 'position')) wanted = predicate.right;
    else if (isCall(predicate.right, 'position')) wanted = predicate.left;
  }
  return wanted.kind !== 'path' && typeOf(wanted, statics) === 'number' ? wanted : undefined;
}

export function picksFirst(predicate: Expression, statics: Statics): boolean {
  const wanted = wantedPosition(predicate, statics);
  return wanted?.kind === 'number' && wanted.value === 1;
}

export function picksLast(predicate: Expression, statics: Statics): boolean {
  const wanted = wantedPosition(predicate, statics);
  return wanted !== undefined && isCall(wanted, 'last');
}

export function picksOne(predicate: Expression, statics: Statics): boolean {
  const wanted = wantedPosition(predicate, statics);
  return wanted !== undefined && (isCall(wanted, 'last') || isFocusFree(dependenciesOf(wanted, statics)));
}

/** Whether a step gives at most one node for each node that it starts from. */
export function selectsAtMostOne({ axis, test, predicates }: Step, statics: Statics): boolean {
  if (axis === 'self' || axis === 'parent') return true;
  if (axis === 'attribute' && test.kind === Kind.Attribute && test.local !== undefined) return true;
  return predicates.some((predicate) => picksOne(predicate, statics));
}
