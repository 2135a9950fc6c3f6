import { LRUCache } from 'lru-cache';

/** What the backends have stored of one stylesheet, under their own keys. */
export type StoredForms = Map<string, Uint8Array>;

const MAXIMUM_BYTES = 256 * 2 ** 20;
/** A stylesheet has a form for each set of options, and may have one for each edit. */
const MAXIMUM_FORMS = 4;

/**
 * The named stylesheets of the whole process. Threads take turns at a stylesheet, so the first one compiles it and the
 * others load what that one stored. A backend checks a stored form against the files before it uses it.
 */
export class Compilations {
  private readonly turns = new Map<string, Promise<void>>();
  private readonly stored = new LRUCache<string, StoredForms>({
    maxSize: MAXIMUM_BYTES,
    sizeCalculation: (forms) => [...forms.values()].reduce((sum, { length }) => sum + length, 1),
  });

  /** Resolves when the present turn ends. Undefined if no thread has the turn. */
  underWay(stylesheet: string): Promise<void> | undefined {
    return this.turns.get(stylesheet);
  }

  /** Takes the turn, which must be free, and returns the function that ends it. */
  begin(stylesheet: string): () => void {
    let announce: () => void;
    this.turns.set(
      stylesheet,
      new Promise((resolve) => {
        announce = resolve;
      }),
    );
    return () => {
      this.turns.delete(stylesheet);
      announce();
    };
  }

  formsOf(stylesheet: string): StoredForms {
    return this.stored.get(stylesheet) ?? new Map();
  }

  save(stylesheet: string, key: string, bytes: Uint8Array): void {
    const others = [...this.formsOf(stylesheet)].filter(([known]) => known !== key);
    this.stored.set(stylesheet, new Map([...others.slice(1 - MAXIMUM_FORMS), [key, bytes]]));
  }

  clear(): void {
    this.stored.clear();
  }
}
