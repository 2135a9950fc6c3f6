import { type DocumentSource, xmlSource } from '../../../engine/documents.js';
import { XsltError } from '../../../engine/host.js';
import {
  arrayInBytes,
  type Code,
  evaluate,
  type Factory,
  type FunctionDefinition,
  isExpressionId,
  type Manifest,
  type Program,
} from '../../../engine/run.js';
import { evaluateStored } from './bytecode.js';
import type { Compiler, SourceProgram } from './compiler.js';
import type { Bundle, Entry } from './entry.js';

/** A run loads a whole bundle for any unit in it, so those that no run has asked for go in bundles of this size. */
const BUNDLE_BYTES = 8 * 1024;
/** To store a stylesheet with fewer bytes than this, in all its files, costs a run more than it saves the next. */
const SMALLEST_STORED = 4 * 1024;

function sizeOf({ main, loads, packages = [] }: Entry): number {
  const files = [main, ...packages, ...loads.map(({ resource }) => resource)];
  return files.reduce((sum, file) => sum + (file?.bytes.length ?? 0), 0);
}

/** There is none for a start that the stylesheet does not have. The run that asks for it gets the error. */
function sourceUnlessRefused(program: SourceProgram, id: string): Code | undefined {
  try {
    return program.source(id);
  } catch (error) {
    if (error instanceof XsltError && id.startsWith('["start"')) return undefined;
    throw error;
  }
}

/** A program whose units are kept between processes. It reads the stylesheet only for what the entry lacks. */
export class StoredProgram implements Program {
  readonly manifest: Manifest;
  readonly habits: Program['habits'];
  readonly helpers: Program['helpers'];
  private readonly stored = new Map<string, Factory>();
  /** Where the units are that have not been evaluated yet. */
  private readonly bundles = new Map<string, Bundle>();
  private readonly unsaved = new Map<string, Code>();
  private generated: SourceProgram | undefined = undefined;
  private isChanged = false;
  private runs = 0;

  constructor(
    private readonly entry: Entry,
    private readonly runtime: Pick<Program, 'habits' | 'helpers' | 'extension'>,
    private readonly read: () => SourceProgram,
    private readonly save: (entry: Entry) => boolean,
  ) {
    this.manifest = entry.manifest;
    this.habits = runtime.habits;
    this.helpers = runtime.helpers;
    for (const bundle of entry.bundles) for (const id of bundle.ids) this.bundles.set(id, bundle);
  }

  factory(id: string): Factory {
    const bundle = this.bundles.get(id);
    if (bundle !== undefined) this.load(bundle);
    const stored = this.stored.get(id);
    if (stored !== undefined) return stored;
    const source = this.whole.source(id);
    // An expression that is compiled during a run may come from a user's document or parameter.
    if (isExpressionId(id)) return evaluate(source);
    const factory = evaluate<Factory>(source);
    this.stored.set(id, factory);
    this.unsaved.set(id, source);
    return factory;
  }

  /** Saves what is new after runs 1, 2, 4, 8 and so on, so that a long-lived process seldom writes. */
  afterRun(): void {
    const { entry, unsaved } = this;
    const runs = ++this.runs;
    if ((runs & (runs - 1)) !== 0 || (unsaved.size === 0 && !this.isChanged)) return;
    if (entry.bundles.length === 0 && sizeOf(entry) < SMALLEST_STORED) return;
    if (unsaved.size > 0) this.bundleUnsaved();
    this.isChanged = false;
    this.save(entry);
  }

  /** Saves every unit that a source can call for, with its bytecode. Returns whether the store took them. */
  precompile(compiler: Compiler): boolean {
    const { entry, unsaved } = this;
    let bytes = 0;
    for (const key of compiler.units(this.whole)) {
      const id = JSON.stringify(key);
      if (this.stored.has(id) || this.bundles.has(id)) continue;
      const source = sourceUnlessRefused(this.whole, id);
      if (source === undefined) continue;
      unsaved.set(id, source);
      bytes += source.source.length;
      if (bytes < BUNDLE_BYTES) continue;
      this.bundleUnsaved();
      bytes = 0;
    }
    if (unsaved.size > 0) this.bundleUnsaved();
    for (const bundle of entry.bundles) this.load(bundle);
    this.isChanged = false;
    return this.save(entry);
  }

  extension(uri: string, local: string): FunctionDefinition | undefined {
    return this.runtime.extension(uri, local);
  }

  isAvailable(kind: 'element' | 'function', name: string): boolean {
    return this.whole.isAvailable?.(kind, name) === true;
  }

  place(node: number): ReturnType<Program['place']> {
    return this.whole.place(node);
  }

  describe(node: number): ReturnType<Program['describe']> {
    return this.whole.describe(node);
  }

  compile(...request: Parameters<Required<Program>['compile']>): Program | undefined {
    return this.whole.compile?.(...request);
  }

  module(uri: string): DocumentSource | undefined {
    const { main, loads, packages = [] } = this.entry;
    const isModule = ({ reference, resource }: Entry['loads'][number]): boolean =>
      reference.purpose === 'stylesheet' && resource?.uri === uri;
    const resource = [main, ...packages].find((each) => each.uri === uri) ?? loads.find(isModule)?.resource;
    return resource && xmlSource(resource, 'stylesheet');
  }

  private load(bundle: Bundle): void {
    const { value, bytecode } = evaluateStored<Factory[]>(bundle.source, bundle.bytecode);
    bundle.ids.forEach((id, index) => {
      this.stored.set(id, value[index]);
      this.bundles.delete(id);
    });
    this.isChanged ||= bytecode !== bundle.bytecode;
    bundle.bytecode = bytecode;
  }

  private bundleUnsaved(): void {
    const { entry, unsaved } = this;
    entry.bundles.push({ ids: [...unsaved.keys()], source: arrayInBytes([...unsaved.values()]), bytecode: undefined });
    unsaved.clear();
  }

  private get whole(): SourceProgram {
    this.generated ??= this.read();
    return this.generated;
  }
}
