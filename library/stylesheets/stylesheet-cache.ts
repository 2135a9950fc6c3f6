import type { Message, Resource } from '../../engine/host.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import type { Dependencies } from './dependencies.js';

export const DEFAULT_STYLESHEET_TTL = 60 * 60_000;
const MAXIMUM_ENTRIES = 64;
/** Of source text. What is compiled from it is several times larger. */
const MAXIMUM_BYTES = 16 * 1024 * 1024;

/** A compiled stylesheet or schema. Its key says which. */
type Kept = { readonly engine: string };

export interface CachedStylesheet<Compiled extends Kept = CompiledStylesheet> {
  readonly compiled: Compiled;
  readonly main: Resource;
  readonly packages?: readonly Resource[];
  readonly dependencies: Dependencies;
  /** Given again on each use. */
  readonly warnings: readonly Message[];
}

interface Entry extends CachedStylesheet<Kept> {
  readonly made: number;
  readonly ttl: number;
  readonly bytes: number;
}

/** Compiled stylesheets, least recently used first. It is a plain Map because every process would load a library. */
export class StylesheetCache {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly maximumEntries = MAXIMUM_ENTRIES,
    private readonly maximumBytes = MAXIMUM_BYTES,
  ) {}

  get<Compiled extends Kept = CompiledStylesheet>(key: string, ttl: number): CachedStylesheet<Compiled> | undefined {
    const entry = this.entries.get(key);
    if (entry === undefined || Date.now() - entry.made >= ttl) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry as CachedStylesheet<Kept> as CachedStylesheet<Compiled>;
  }

  put(key: string, stylesheet: CachedStylesheet<Kept>, ttl: number): void {
    const { main, packages = [], dependencies } = stylesheet;
    const bytes = [main, ...packages].reduce((sum, file) => sum + file.bytes.length, dependencies.recording.bytes);
    this.entries.delete(key);
    if (bytes <= this.maximumBytes) this.entries.set(key, { ...stylesheet, made: Date.now(), ttl, bytes });
    this.trim();
  }

  list(): { uri: string; engine: string; age: number }[] {
    this.trim();
    return [...this.entries.values()].map(({ main, compiled, made }) => ({
      uri: main.uri,
      engine: compiled.engine,
      age: Date.now() - made,
    }));
  }

  /** Returns how many there were. */
  clear(): number {
    const { size } = this.entries;
    this.entries.clear();
    return size;
  }

  private trim(): void {
    let count = 0;
    let total = 0;
    for (const [key, { made, ttl, bytes }] of [...this.entries].reverse()) {
      if (Date.now() - made >= ttl) {
        this.entries.delete(key);
        continue;
      }
      total += bytes;
      if (++count > this.maximumEntries || total > this.maximumBytes) this.entries.delete(key);
    }
  }
}

/** This thread's compiled stylesheets. */
export const stylesheetCache = new StylesheetCache();
