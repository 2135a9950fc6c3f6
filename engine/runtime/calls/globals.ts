import { fail } from '../../base/errors.js';
import type { Value } from '../../core/machine/function-definition.js';
import type { Parameter } from '../../core/machine/job.js';
import type { Machine, RunState } from '../../core/machine/machine.js';
import type { Linked } from '../../core/machine/program.js';

/** A global whose value or default is a literal needs no unit. `parameter` is its xsl:param, or 0 for a variable. */
export type GlobalLiteral = readonly [value: string | number, parameter: number];

/** A global variable or parameter, evaluated when it is first used. */
export class Global implements RunState {
  /** In the form that its static type says. */
  value: unknown = undefined;
  private running = false;
  private compute: Linked | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly name: string,
    literal: GlobalLiteral | undefined,
  ) {
    this.compute = literal && ((_, depth) => literalValue(machine, name, literal, depth));
  }

  evaluate(depth: number): unknown {
    const { machine } = this;
    if (this.running) fail('CIRCULAR_REFERENCE', `the variable $${this.name} depends on itself`);
    this.compute ??= machine.link(JSON.stringify(['global', this.name]));
    machine.resetLater(this);
    this.running = true;
    try {
      this.value = this.compute(machine.sourceRoot, depth + 1);
    } finally {
      this.running = false;
    }
    return this.value;
  }

  reset(): void {
    this.value = undefined;
  }
}

export function globalOf(machine: Machine, name: string, literal?: GlobalLiteral): Global {
  return machine.declaration(`$${name}`, () => new Global(machine, name, literal));
}

/** Most expressions that are given for parameters are this simple, and need no compiler. */
const LITERAL = /^(?:'([^']*)'|"([^"]*)"|(\d+))$/;

function parameterValue(machine: Machine, parameter: Parameter, depth: number): Value {
  if (typeof parameter !== 'object') return parameter;
  if ('nodes' in parameter) return parameter.nodes(machine.tree, machine.job.environment);
  const literal = LITERAL.exec(parameter.xpath);
  if (literal !== null) return literal[1] ?? literal[2] ?? Number(literal[3]);
  const root = machine.sourceRoot;
  return machine.expression(parameter.xpath, machine.program.manifest.site)(root, 1, 1, root, depth);
}

/** The value that the caller gave a parameter, if any. */
export function suppliedValue(machine: Machine, name: string, depth: number): Value | undefined {
  const parameter = machine.job.parameters.get(name);
  return parameter === undefined ? undefined : parameterValue(machine, parameter, depth);
}

function literalValue(machine: Machine, name: string, literal: GlobalLiteral, depth: number): Value {
  const [value, parameter] = literal;
  try {
    return (parameter === 0 ? undefined : suppliedValue(machine, name, depth)) ?? value;
  } catch (error) {
    throw machine.trace(error, parameter);
  }
}
