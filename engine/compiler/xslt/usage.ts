/** The parts of its context that a template may ask for. */
export enum Uses {
  Position = 1,
  Size = 2,
  /** The current template rule, for xsl:apply-imports. */
  Rule = 4,
}

/** What some code asks of the context that it is given, itself or through what it calls with that same context. */
export class Usage {
  private flags = 0;
  private callers: Usage[] | undefined = undefined;

  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  add(flags: number): void {
    if ((flags & ~this.flags) === 0) return;
    const pending: Usage[] = [this];
    for (let usage = pending.pop(); usage !== undefined; usage = pending.pop()) {
      if ((flags & ~usage.flags) === 0) continue;
      usage.flags |= flags;
      for (const caller of usage.callers ?? []) pending.push(caller);
    }
  }

  calls(callee: Usage): void {
    const { callers } = callee;
    if (callers === undefined) callee.callers = [this];
    else if (callers[callers.length - 1] !== this) callers.push(this);
    this.add(callee.flags);
  }
}
