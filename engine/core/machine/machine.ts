import { type Place, type WarningCause, XsltError } from '../../base/errors.js';
import { DEFAULT_LIMITS, type LimitName, type Limits, limitExceeded } from '../../base/limits.js';
import { isRangeError } from '../../base/realms.js';
import type { StripRule } from '../../tree/builder.js';
import { Tree } from '../../tree/tree.js';
import { ErrorTrace } from './error-trace.js';
import type { Job } from './job.js';
import type { KeptDocuments, LoadedDocument } from './kept-documents.js';
import type { Profiler } from './profiler.js';
import type { ExpressionSite, Linked, Program } from './program.js';
import { stripRuleOf } from './space-rules.js';
import { runDeep } from './trampoline.js';

/** Something that outlives a run, but holds values that must not. */
export interface RunState {
  reset(): void;
}

/** A class whose instance belongs to one run. */
type Part<T, On = never> = new (machine: On) => T;

/** Calls are nested this deep on the native stack, and beyond that in the heap. */
const NATIVE_DEPTH = 500;
const MOST_EXPRESSIONS = 1000;
/** Roughly what an expression's code takes, for each character of its text. */
const BYTES_OF_CODE = 64;

/** What generated code runs on: a tree and the functions linked to its names. It runs one job at a time. */
export class Machine<Running extends Program = Program> {
  readonly habits: Running['habits'];
  readonly strip: StripRule | undefined;
  readonly errorTrace = new ErrorTrace();

  /** The job that is running. */
  job = undefined as unknown as Job;
  limits: Limits = DEFAULT_LIMITS;
  sourceRoot = 0;
  nativeDepth = NATIVE_DEPTH;
  fragmentLimit = 0;
  /** The instruction that last made a tail call in the heap. */
  lastTailCall = 0;
  /** The instruction that was last begun, in code that was compiled with `marks`. */
  reached = 0;
  profiler: Profiler | undefined = undefined;
  /** Set while the job is one that has stopped for a URL. */
  kept: KeptDocuments | undefined = undefined;

  /** What document() has put in the tree, by absolute URI. */
  documents: Map<string, LoadedDocument> | undefined = undefined;

  private parts: Map<Part<unknown>, unknown> | undefined = undefined;
  private warned: Set<string> | undefined = undefined;
  private readonly used: RunState[] = [];
  private readonly units = new Map<string, Linked>();
  private readonly expressions = new Map<ExpressionSite, Map<string, Linked>>();
  private expressionCount = 0;
  private expressionBytes = 0;
  private readonly declared = new Map<string, unknown>();

  constructor(
    readonly program: Running,
    readonly tree: Tree = new Tree(),
  ) {
    this.habits = program.habits;
    this.strip = stripRuleOf(program.manifest.spaceRules, program.manifest.xsltVersion !== undefined);
  }

  /** Roughly the bytes that its runs have added to it for good, apart from the tree's buffers. */
  get weight(): number {
    return this.tree.names.weight + this.expressionBytes;
  }

  /** The one of its kind for this run. It is made when it is first asked for. */
  part<T>(Kind: Part<T, this>): T {
    this.parts ??= new Map();
    if (!this.parts.has(Kind)) this.parts.set(Kind, new Kind(this));
    return this.parts.get(Kind) as T;
  }

  partIfMade<T>(Kind: Part<T>): T | undefined {
    return this.parts?.get(Kind) as T | undefined;
  }

  begin(job: Job): void {
    this.job = job;
    this.reached = 0;
    this.limits = this.tree.limits = job.environment.limits;
    this.nativeDepth = Math.min(NATIVE_DEPTH, this.limits.templateDepth);
  }

  setSource(root: number): void {
    this.sourceRoot = root;
    this.fragmentLimit = this.limits.fragmentNodes + 4 * this.tree.count;
  }

  /** Forgets all that belongs to the job, apart from what is `kept`. */
  end(): void {
    const { used } = this;
    while (used.length > 0) (used.pop() as RunState).reset();
    if (this.kept === undefined) this.tree.clear();
    else this.kept.rewind(this.sourceRoot, this.documents?.values() ?? []);
    this.job = undefined as unknown as Job;
    this.documents = this.parts = this.warned = this.profiler = undefined;
    this.sourceRoot = 0;
  }

  resetLater(state: RunState): void {
    this.used.push(state);
  }

  link(id: string): Linked {
    return cached(this.units, id, () => this.program.factory(id)(this, this.tree, this.program.helpers));
  }

  /** Goes on in a unit's generator twin. */
  handOver(id: string, ...values: unknown[]): unknown {
    return runDeep(this, this.link(id)(...values));
  }

  /** An expression that is only known now. It takes node, position, size, current node, depth and the variables. */
  expression(text: string, site: ExpressionSite): Linked {
    if (this.expressionCount > MOST_EXPRESSIONS) {
      this.expressions.clear();
      this.expressionCount = this.expressionBytes = 0;
    }
    const ofSite = cached(this.expressions, site, () => new Map<string, Linked>());
    return cached(ofSite, text, () => {
      this.expressionCount++;
      this.expressionBytes += BYTES_OF_CODE * text.length;
      return this.program.factory(JSON.stringify(['expression', text, site]))(this, this.tree, this.program.helpers);
    });
  }

  /** What stands for a key or a global variable, for as long as the machine lives. */
  declaration<T>(id: string, make: () => T): T {
    return cached(this.declared, id, make) as T;
  }

  /** Notes that an error has passed through an instruction, and returns it. */
  trace(error: unknown, at: number): unknown {
    this.errorTrace.add(error, at);
    return error;
  }

  exceeded(limit: LimitName): XsltError {
    return limitExceeded(limit, this.limits);
  }

  /** Our error for one that says that JavaScript itself has run out of room. */
  exhaustion(error: unknown): XsltError | undefined {
    if (!isRangeError(error)) return undefined;
    if (error.message.includes('string length')) return this.exceeded('stringLength');
    if (!error.message.includes('call stack')) return undefined;
    return new XsltError('LIMIT_EXCEEDED', 'variables, keys or dynamic expressions refer to one another too deeply');
  }

  /** Reports an error that was recovered from, once for each text and place. */
  warn(text: string, at: number, cause?: WarningCause): void {
    this.warned ??= new Set();
    if (this.warned.size === this.warned.add(`${at} ${text}`).size) return;
    const { uri, line, column } = this.program.place(at);
    this.job.environment.report({ kind: 'warning', text, uri, line, column, cause });
  }

  /** xsl:message */
  message(text: string, terminate: boolean, place: Place): void {
    this.job.environment.report({ kind: 'message', text, ...place });
    if (terminate) throw new XsltError('TERMINATED', `xsl:message ended the transformation: ${text.trim()}`);
  }
}

function cached<Name, Item>(items: Map<Name, Item>, name: Name, make: () => Item): Item {
  let item = items.get(name);
  if (item === undefined) {
    item = make();
    items.set(name, item);
  }
  return item;
}
