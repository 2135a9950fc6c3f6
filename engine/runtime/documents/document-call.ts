import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import type { RunState } from '../../core/machine/machine.js';
import { isNodes } from '../../core/values/conversions.js';
import type { Xslt1Machine } from '../program.js';
import { Documents } from './documents.js';

/** document() at one place in a stylesheet. It remembers what one string or one node gave. */
export class DocumentCall implements RunState {
  private readonly answers = new Map<string | number, NodeSet>();
  private baseNode: number | undefined = undefined;

  constructor(
    private readonly machine: Xslt1Machine,
    private readonly moduleUri: string,
    private readonly baseUri: string,
    private readonly at: number,
  ) {}

  load(value: Value, baseNode: number | undefined): NodeSet {
    const { answers, machine } = this;
    const question = typeof value === 'string' ? value : isNodes(value) && value.length === 1 ? value[0] : undefined;
    const known = question !== undefined && baseNode === this.baseNode ? answers.get(question) : undefined;
    if (known !== undefined) return known;
    const nodes = machine.part(Documents).load(value, baseNode, this.moduleUri, this.baseUri, this.at);
    if (question === undefined) return nodes;
    if (answers.size === 0) machine.resetLater(this);
    else if (baseNode !== this.baseNode) answers.clear();
    this.baseNode = baseNode;
    answers.set(question, nodes);
    return nodes;
  }

  reset(): void {
    this.answers.clear();
  }
}
