import { XsltError } from '../../base/errors.js';
import { placeOf } from '../../tree/location.js';
import type { Failure } from '../xpath/ast.js';
import type { StyleElement } from './element.js';
import type { CompileEnvironment } from './habits.js';

export interface Detail {
  readonly hint?: string;
  /** The attribute that is at fault, and the offset in its value. */
  readonly attribute?: string;
  readonly offset?: number;
}

/** The ways of reading a stylesheet that let a kind of fault pass. */
export enum Tolerance {
  None = 0,
  /** `lenient`, which counts the fault and warns. Alone, it is for what only Xalan runs. */
  Lenient = 1,
  /** `compat`, with or without `lenient`. */
  Compat = 2,
  /** `compat` with `lenient`. */
  LenientCompat = 4,
  /** Forwards-compatible mode (XSLT 1.0, section 2.5). */
  Forwards = 8,
  /** What xsltproc runs, and a strict reading refuses even under `compat`. */
  Xsltproc = Lenient | LenientCompat,
  /** What xsltproc runs, and `compat` always does. */
  Habitual = Lenient | Compat,
  Any = Lenient | Compat | Forwards,
}

/** A message stands for a STYLESHEET_INVALID. */
type Fault = XsltError | string;

/**
 * Decides what becomes of each fault in a stylesheet. Where its tolerance lets it pass, a fault is tolerated with the
 * meaning that its reader gives it, or deferred until it is reached. Otherwise it is an error. Either way reading goes
 * on, so that all are found.
 */
export class Problems {
  readonly errors: XsltError[] = [];
  private readonly tolerated: XsltError[] = [];
  /** The errors that `lenient` would have let pass. */
  private readonly tolerable = new Set<XsltError>();
  private readonly firstFaults = new WeakMap<StyleElement, XsltError>();
  /** What passes with no warning, and what `lenient` adds to that. */
  private readonly overlooked: Tolerance;
  private readonly byLenience: Tolerance;
  private isClosed = false;
  private isContained = false;
  private invalid: Failure | undefined = undefined;

  constructor(
    private readonly environment: CompileEnvironment,
    private readonly lenient: boolean | undefined,
  ) {
    const isCompat = environment.habits.overlooksFaults;
    this.byLenience = isCompat ? Tolerance.LenientCompat : Tolerance.Lenient;
    const isLenient = lenient || environment.habits.isAlwaysLenient;
    this.overlooked = isCompat
      ? Tolerance.Compat | (isLenient ? Tolerance.LenientCompat : Tolerance.None)
      : Tolerance.None;
  }

  /** Whether a fault would pass in silence, so that there is no need to look for it. */
  overlooks(tolerance: Tolerance, element: StyleElement): boolean {
    return (tolerance & (element.forwards ? this.overlooked | Tolerance.Forwards : this.overlooked)) !== 0;
  }

  /** A fault that nothing lets pass. */
  refuse(element: StyleElement, fault: Fault, detail?: Detail): void {
    this.tolerate(Tolerance.None, element, fault, detail);
  }

  /** A fault that has a meaning, which the caller goes on to give it. */
  tolerate(tolerance: Tolerance, element: StyleElement, fault: Fault, detail: Detail = {}): void {
    if (!this.overlooks(tolerance, element)) this.record(tolerance, element, errorOf(fault, detail), detail);
  }

  /** A fault that has no meaning. The expression that is returned raises the error that a strict reading gives. */
  defer(tolerance: Tolerance, element: StyleElement, fault: Fault, detail: Detail = {}): Failure {
    const error = errorOf(fault, detail);
    if (this.overlooks(tolerance, element)) return { kind: 'failure', error };
    this.record(tolerance, element, error, detail);
    return { kind: 'failure', error, phase: 'stylesheet' };
  }

  /** Defers a fault to the `contain` that is under way. Outside any, nothing could raise it later, so it is refused. */
  invalidate(tolerance: Tolerance, element: StyleElement, fault: Fault, detail?: Detail): void {
    const failure = this.defer(this.isContained ? tolerance : Tolerance.None, element, fault, detail);
    // An attribute is often missing because it is misspelt, and the earlier fault has the hint for that.
    if (this.isContained) this.invalid ??= { ...failure, error: this.firstFaults.get(element) ?? failure.error };
  }

  /** Reads something. If a fault invalidates it, `replace` makes what stands in its place. */
  contain<Read>(read: () => Read, replace: (failure: Failure, invalid: Read) => Read = (_, kept) => kept): Read {
    const { isContained, invalid: outer } = this;
    this.isContained = true;
    this.invalid = undefined;
    const result = read();
    const failure = this.invalid;
    this.isContained = isContained;
    this.invalid = outer;
    return failure === undefined ? result : replace(failure, result);
  }

  /** A fault that cannot change the result: even a strict reading only warns of it. */
  ignored(element: StyleElement, fault: string): void {
    if (this.isClosed || this.overlooks(Tolerance.Any, element)) return;
    const { uri, line, column } = placeOf(element.tree, element.node);
    this.environment.report({ kind: 'warning', text: `${fault}, so it is ignored`, uri, line, column });
  }

  /** Throws the first error, or warns of what was tolerated. A template that is read again has nothing new to report. */
  close(): void {
    this.isClosed = true;
    const [error] = this.errors;
    if (error !== undefined) {
      if (this.lenient === undefined && this.tolerable.has(error)) {
        const remedy = 'the option lenient: true tolerates this fault, as other processors do';
        error.hint = error.hint === undefined ? remedy : `${error.hint} (${remedy})`;
      }
      throw error;
    }
    const { length } = this.tolerated;
    if (length === 0) return;
    const { code, hint, message, uri, line, column } = this.tolerated[0];
    const summary =
      length === 1
        ? '1 fault in the stylesheet was tolerated (xsltkit check lists it)'
        : `${length} faults in the stylesheet were tolerated (xsltkit check lists them), the first here`;
    this.environment.report({
      kind: 'warning',
      text: `${summary}: ${message.replace(/\s+/g, ' ')}`,
      uri,
      line,
      column,
      cause: { code, hint },
    });
  }

  private record(
    tolerance: Tolerance,
    element: StyleElement,
    error: XsltError,
    { attribute, offset = 0 }: Detail,
  ): void {
    if (error.line === undefined) {
      const within = attribute === undefined ? undefined : { attribute, offset };
      Object.assign(error, placeOf(element.tree, element.node, within));
    }
    if (!this.firstFaults.has(element)) this.firstFaults.set(element, error);
    if (this.isClosed) return;
    const isTolerable = (tolerance & this.byLenience) !== 0;
    if (isTolerable) this.tolerable.add(error);
    (isTolerable && this.lenient ? this.tolerated : this.errors).push(error);
  }
}

function errorOf(fault: Fault, { hint }: Detail): XsltError {
  return typeof fault === 'string' ? new XsltError('STYLESHEET_INVALID', fault, { hint }) : fault;
}
