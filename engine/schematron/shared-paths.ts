import { NODE } from '../xdm/sequence-type.js';
import type { StepSyntax, Syntax } from '../xpath3/syntax/ast.js';

/*
 * The assertions of a rule often start with the same steps, and many search the whole document. Such steps are taken
 * once for each node that they start from. Only steps without predicates are shared: they cannot fail, so taking them
 * early and in full changes no outcome.
 */

/** Some steps from the context node or from its root. Those that start alike form a tree. */
export interface PathPrefix {
  readonly outer: PathPrefix | undefined;
  readonly step: StepSyntax | undefined;
  readonly isAbsolute: boolean;
  /** Whether it visits descendants. */
  readonly isDeep: boolean;
  readonly longer: Map<string, PathPrefix>;
  /** How many paths of the current rule start with it. */
  uses: number;
}

const PARENT: StepSyntax = { kind: 'step', axis: 'parent', test: NODE, predicates: [] };
const LEAST_USES = 3;

const start = (isAbsolute: boolean): PathPrefix => ({
  outer: undefined,
  step: undefined,
  isAbsolute,
  isDeep: false,
  longer: new Map(),
  uses: 0,
});

export const slash = (left: Syntax, right: Syntax): Syntax => ({ kind: 'binary', operator: '/', left, right });
const isAnyDescendant = ({ step }: PathPrefix): boolean => step?.axis === 'descendant-or-self' && step.test === NODE;

function after(outer: PathPrefix, step: StepSyntax): PathPrefix | undefined {
  const { axis, test } = step;
  if (test.is !== 'node' || test.element !== undefined || axis === 'namespace') return undefined;
  const key = `${axis} ${test.kind} ${test.local} ${test.uri}`;
  if (!outer.longer.has(key)) {
    const isDeep = outer.isDeep || axis.startsWith('descendant');
    outer.longer.set(key, { outer, step, isAbsolute: outer.isAbsolute, isDeep, longer: new Map(), uses: 0 });
  }
  return outer.longer.get(key);
}

/** Changes the expressions directly within one, and says of each whether it has the same focus. */
function mapOperands(syntax: Syntax, change: (operand: Syntax, hasSameFocus: boolean) => Syntax): Syntax {
  const same = (operand: Syntax): Syntax => change(operand, true);
  const other = (operand: Syntax): Syntax => change(operand, false);
  switch (syntax.kind) {
    case 'sequence':
    case 'or':
    case 'and':
    case '||':
    case '|':
      return { ...syntax, operands: syntax.operands.map(same) };
    case 'for':
    case 'let':
    case 'some':
    case 'every':
      return { ...syntax, value: same(syntax.value), body: same(syntax.body) };
    case 'if':
      return { ...syntax, test: same(syntax.test), yes: same(syntax.yes), no: same(syntax.no) };
    case 'binary':
      return { ...syntax, left: same(syntax.left), right: change(syntax.right, !['/', '!'].includes(syntax.operator)) };
    case 'negate':
    case 'cast':
    case 'castable':
      return { ...syntax, operand: same(syntax.operand) };
    case 'step':
      return syntax.predicates.length === 0 ? syntax : { ...syntax, predicates: syntax.predicates.map(other) };
    case 'filter':
      return { ...syntax, base: same(syntax.base), predicate: other(syntax.predicate) };
    case 'call':
      return { ...syntax, values: syntax.values.map((value) => value && same(value)) };
    default:
      return syntax;
  }
}

export class SharedPaths {
  private readonly relative = start(false);
  private readonly absolute = start(true);
  private counted: PathPrefix[] = [];

  /** `refer` gives the expression that stands for a shared path. */
  constructor(private readonly refer: (path: PathPrefix) => Syntax) {}

  /** Begins a rule that has these tests. */
  count(tests: readonly Syntax[]): void {
    for (const path of this.counted) path.uses = 0;
    this.counted = [];
    const visit = (syntax: Syntax, hasFocus: boolean): Syntax => {
      const path = this.prefixOf(syntax, hasFocus);
      if (path === undefined) mapOperands(syntax, (operand, isSame) => visit(operand, hasFocus && isSame));
      for (let each = path; each !== undefined; each = each.outer) if (each.uses++ === 0) this.counted.push(each);
      return syntax;
    };
    for (const test of tests) visit(test, true);
  }

  /** `hasFocus` says that the context node is the rule's. */
  rewrite(syntax: Syntax, hasFocus = true): Syntax {
    const path = this.prefixOf(syntax, hasFocus);
    if (path !== undefined) return this.isShared(path) ? this.refer(path) : this.definition(path, syntax);
    if (syntax.kind === 'binary' && syntax.operator === '/' && syntax.right.kind === 'step') {
      // `//a[p]` starts from the parents of all the `a`, which keeps the meaning of a position in `p`.
      const outer = syntax.right.axis === 'child' ? this.prefixOf(syntax.left, hasFocus) : undefined;
      const all = outer?.isAbsolute && isAnyDescendant(outer) && after(outer, { ...syntax.right, predicates: [] });
      if (all) return slash(this.refer(after(all, PARENT) as PathPrefix), this.rewrite(syntax.right, false));
    }
    return mapOperands(syntax, (operand, isSame) => this.rewrite(operand, hasFocus && isSame));
  }

  /** A path's last step, from what comes before it. */
  definition({ outer, step }: PathPrefix, origin: Syntax): Syntax {
    if (outer === undefined || step === undefined) return origin;
    const first: Syntax = { kind: outer.isAbsolute ? 'root' : 'context' };
    return slash(this.isShared(outer) ? this.refer(outer) : this.definition(outer, first), step);
  }

  private isShared(path: PathPrefix): boolean {
    const { step, outer, isAbsolute, isDeep, uses } = path;
    if (step === undefined || isAnyDescendant(path)) return false;
    if (isAbsolute && isDeep && (step.axis === 'descendant' || isAnyDescendant(outer as PathPrefix))) return true;
    return uses >= LEAST_USES && (isDeep || step.axis === 'child');
  }

  private prefixOf(syntax: Syntax, hasFocus: boolean): PathPrefix | undefined {
    if (syntax.kind === 'root') return this.absolute;
    if (syntax.kind === 'context') return hasFocus ? this.relative : undefined;
    const isPath = syntax.kind === 'binary' && syntax.operator === '/';
    const step = isPath ? syntax.right : syntax;
    if (step.kind !== 'step' || step.predicates.length > 0) return undefined;
    const outer = isPath ? this.prefixOf(syntax.left, hasFocus) : hasFocus ? this.relative : undefined;
    return outer && after(outer, step);
  }
}
