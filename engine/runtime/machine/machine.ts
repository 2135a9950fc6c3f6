import type { Job } from '../../../library/backends/backend.js';
import { type Place, XsltError } from '../../base/errors.js';
import { DEFAULT_LIMITS, type LimitName, type Limits, limitExceeded } from '../../base/limits.js';
import { isRangeError } from '../../base/realms.js';
import type { Habits } from '../../habits/habits.js';
import type { StripRule } from '../../tree/builder.js';
import { Tree } from '../../tree/tree.js';
import { Global, type GlobalLiteral } from '../calls/globals.js';
import { Documents } from '../documents/documents.js';
import type { KeptDocuments } from '../documents/kept-documents.js';
import { Key } from '../indexes/keys.js';
import { Secondaries } from '../results/secondary.js';
import * as helpers from '../run/helpers.js';
import { ErrorTrace } from './error-trace.js';
import type { Profiler } from './profiler.js';
import type { ExpressionSite, Linked, Program } from './program.js';
import { stripRuleOf } from './space-rules.js';
import { runDeep } from './trampoline.js';

/** Something that outlives a run, but holds values that must not. */
export interface RunState {
  reset(): void;
}

/** Calls are nested this deep on the native stack, and beyond that in the heap. */
const NATIVE_DEPTH = 500;
const MOST_EXPRESSIONS = 1000;

/** What generated code runs on: a tree and the functions linked to its names. It runs one job at a time. */
export class Machine {
  readonly habits: Habits;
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
  profiler: Profiler | undefined = undefined;
  extensionState: Map<unknown, unknown> | undefined = undefined;
  /** Set while the job is one that has stopped for a URL. */
  kept: KeptDocuments | undefined = undefined;

  /** How many keys are being built. */
  openKeys = 0;
  /** See `serialOf`. */
  serials: Map<number, number> | undefined = undefined;
  private loaded: Documents | undefined = undefined;
  private written: Secondaries | undefined = undefined;
  private warned: Set<string> | undefined = undefined;
  private readonly used: RunState[] = [];
  private readonly units = new Map<string, Linked>();
  private readonly expressions = new Map<ExpressionSite, Map<string, Linked>>();
  private expressionCount = 0;
  private readonly globals = new Map<string, Global>();
  private readonly keys = new Map<string, Key>();

  constructor(
    readonly program: Program,
    readonly tree: Tree = new Tree(),
  ) {
    this.habits = program.habits;
    this.strip = stripRuleOf(program.manifest.spaceRules);
  }

  get documents(): Documents {
    this.loaded ??= new Documents(this);
    return this.loaded;
  }

  get secondaries(): Secondaries {
    this.written ??= new Secondaries(this);
    return this.written;
  }

  /** Ends the further results that the stylesheet has left open. */
  closeSecondaries(): void {
    this.written?.closeAll();
  }

  begin(job: Job): void {
    this.job = job;
    this.openKeys = 0;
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
    else this.kept.rewind(this.sourceRoot, this.loaded?.loaded.values() ?? []);
    this.job = undefined as unknown as Job;
    this.loaded = this.written = this.warned = this.profiler = this.extensionState = this.serials = undefined;
    this.sourceRoot = 0;
  }

  resetLater(state: RunState): void {
    this.used.push(state);
  }

  link(id: string): Linked {
    return cached(this.units, id, () => this.program.factory(id)(this, this.tree, helpers));
  }

  /** Goes on in a unit's generator twin. */
  handOver(id: string, ...values: unknown[]): unknown {
    return runDeep(this, this.link(id)(...values));
  }

  /** An expression that is only known now. It takes node, position, size, current node, depth and the variables. */
  expression(text: string, site: ExpressionSite): Linked {
    if (this.expressionCount > MOST_EXPRESSIONS) {
      this.expressions.clear();
      this.expressionCount = 0;
    }
    const ofSite = cached(this.expressions, site, () => new Map<string, Linked>());
    return cached(ofSite, text, () => {
      this.expressionCount++;
      return this.program.factory(JSON.stringify(['expression', text, site]))(this, this.tree, helpers);
    });
  }

  global(name: string, literal?: GlobalLiteral): Global {
    return cached(this.globals, name, () => new Global(this, name, literal));
  }

  key(name: string): Key {
    return cached(this.keys, name, () => new Key(this, name));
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
  warn(text: string, at: number): void {
    this.warned ??= new Set();
    if (this.warned.size === this.warned.add(`${at} ${text}`).size) return;
    const { uri, line, column } = this.program.place(at);
    this.job.environment.report({ kind: 'warning', text, uri, line, column });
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
