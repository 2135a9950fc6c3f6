import type { XsltError } from '../../base/errors.js';
import { numberToString } from '../../base/number-to-string.js';
import type { Machine, RunState } from '../../core/machine/machine.js';
import { derivesFrom, Type } from '../../xdm/atomic-types.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import { double, EMPTY, type Sequence, untyped } from '../../xdm/items.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import { jsonValue } from '../../xpath3/functions/json/parse-json.js';
import { keepTrees } from '../../xpath3/runtime/temporaries.js';

/** An error in a global variable is not caught where the variable is used. */
export const uncatchable = new WeakSet<XsltError>();

/** The source's root, or 0 if there is no source. */
export const globalContextNode = ({ job, sourceRoot }: Machine): number => (job.start?.hasNoSource ? 0 : sourceRoot);

/** A global variable or parameter, evaluated when it is first used. */
export class Global implements RunState {
  /** In the form that `storedForm` says. */
  value: unknown = undefined;
  private isRunning = false;

  constructor(
    private readonly machine: Machine,
    private readonly name: string,
    private readonly compute: (depth: number, node: number) => unknown,
  ) {}

  evaluate(depth: number): unknown {
    const { machine } = this;
    if (this.isRunning) raise('XTDE0640', `the variable $${this.name} depends on itself`);
    machine.resetLater(this);
    this.isRunning = true;
    try {
      this.value = this.compute(depth + 1, globalContextNode(machine));
    } catch (error) {
      if (isCatchable(error)) uncatchable.add(error);
      throw error;
    } finally {
      this.isRunning = false;
    }
    keepTrees(machine);
    return this.value;
  }

  reset(): void {
    this.value = undefined;
  }
}

/** The value that the caller gave a parameter, if any. A string is untyped, and so is a number that cannot be a double. */
export function suppliedParameter(
  machine: Machine,
  name: string,
  type: SequenceType | undefined,
  depth: number,
): Sequence | undefined {
  const value = machine.job.parameters.get(name);
  if (typeof value === 'string') return untyped(value);
  if (typeof value === 'number') {
    return type?.item.is !== 'atomic' || derivesFrom(Type.Double, type.item.type)
      ? double(value)
      : untyped(numberToString(value));
  }
  if (typeof value !== 'object') return value;
  if ('nodes' in value) {
    // An empty list is no nodes, unless an array is wanted.
    const isData = value.json === '[]' ? type?.item.is === 'array' : value.json && type?.item.is !== 'node';
    return isData ? (jsonValue(machine, value.json) ?? EMPTY) : value.nodes(machine.tree, machine.job.environment);
  }
  return machine.expression(value.xpath, machine.program.manifest.site)(
    globalContextNode(machine) || undefined,
    1,
    1,
    depth,
  );
}
