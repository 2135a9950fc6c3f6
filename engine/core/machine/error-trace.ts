import { XsltError } from '../../base/errors.js';
import type { Program } from './program.js';

export const MOST_FRAMES = 20;

/** The instructions that were running when an error arose, innermost first. Adding one takes almost no stack. */
export class ErrorTrace {
  private error: unknown = undefined;
  private nodes: number[] = [];

  add(error: unknown, node: number): void {
    if (error !== this.error) {
      this.error = error;
      this.nodes = [];
    }
    if (node !== 0 && this.nodes.length < MOST_FRAMES) this.nodes.push(node);
  }

  /** The instruction that an error arose in, or 0. */
  innermost(error: unknown): number {
    return error === this.error ? (this.nodes[0] ?? 0) : 0;
  }

  /** Gives the error that will be reported its place and chain of templates, and forgets the one that was thrown. */
  explain(thrown: unknown, reported: unknown, program: Program): unknown {
    const nodes = thrown === this.error ? this.nodes : [];
    this.error = undefined;
    if (!(reported instanceof XsltError) || nodes.length === 0) return reported;
    if (reported.line === undefined) Object.assign(reported, program.place(nodes[0]));
    reported.templates = nodes.map((node) => {
      const { uri, line, column } = program.place(node);
      return { label: program.describe(node).label, uri, line, column };
    });
    if (reported.limit === 'templateDepth' || reported.limit === 'tailCalls') {
      reported.message = `in ${reported.templates[0].label}, ${reported.message}`;
      reported.hint ??= 'look for a recursion that never ends';
    }
    return reported;
  }
}
