import type { WarningCause } from '../../base/errors.js';
import { XsltError } from '../../base/errors.js';
import { isError } from '../../base/realms.js';
import { ResourcePending } from '../../base/resource.js';
import type { Tree } from '../../tree/tree.js';
import type { CallContext, FunctionDefinition, NodeSet, Value } from '../machine/function-definition.js';
import type { RunEnvironment } from '../machine/habits.js';
import type { Machine } from '../machine/machine.js';
import type { ExpressionSite } from '../machine/program.js';
import { inDocumentOrder } from '../nodes/node-sets.js';
import { numberOf, stringOf } from '../values/conversions.js';

class ExtensionState {
  readonly values = new Map<unknown, unknown>();
}

/** One call of an extension function: what the function may know of it. */
class Invocation implements CallContext {
  constructor(
    private readonly machine: Machine,
    private readonly site: ExpressionSite,
    private readonly depth: number,
    readonly node: number,
    readonly position: number,
    readonly size: number,
    private readonly current: number,
    private readonly variables: readonly Value[],
  ) {}

  get tree(): Tree {
    return this.machine.tree;
  }

  get environment(): RunEnvironment {
    return this.machine.job.environment;
  }

  get moduleUri(): string {
    return this.site.moduleUri;
  }

  get state(): Map<unknown, unknown> {
    return this.machine.part(ExtensionState).values;
  }

  warn(text: string, cause?: WarningCause): void {
    this.machine.warn(text, this.site.node, cause);
  }

  displayUri(uri: string): string {
    return this.machine.habits.displayUri(uri, this.machine.job.source.resource);
  }

  string(value: Value): string {
    return stringOf(this.machine, value);
  }

  number(value: Value): number {
    return numberOf(this.machine, value);
  }

  inDocumentOrder(nodes: number[]): NodeSet {
    return inDocumentOrder(this.machine.tree, nodes);
  }

  evaluate(expression: string, node: number, position: number, size: number): Value {
    const { machine, depth } = this;
    return machine.expression(expression, this.site)(node, position, size, this.current, depth + 1, ...this.variables);
  }
}

/** A place in a stylesheet that calls an extension function. */
export class ExtensionCall {
  private readonly definition: FunctionDefinition;

  constructor(
    private readonly machine: Machine,
    uri: string,
    local: string,
    private readonly written: string,
    private readonly site: ExpressionSite,
  ) {
    this.definition = machine.program.extension(uri, local) as FunctionDefinition;
  }

  invoke(values: never[], depth: number, node: number, position = 1, size = 1, current = node, variables = []): Value {
    const context = new Invocation(this.machine, this.site, depth, node, position, size, current, variables);
    try {
      return this.definition.call(context, ...values);
    } catch (cause) {
      if (cause instanceof XsltError || cause instanceof ResourcePending || this.machine.exhaustion(cause)) throw cause;
      const reason = isError(cause) ? cause.message : String(cause);
      throw new XsltError('EXTENSION_FAILED', `${this.written}() failed: ${reason}`, { cause });
    }
  }
}
