import { isNCName, shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import type { Name } from '../../tree/names.js';

/** What is undefined matches anything. */
interface Step {
  /** Whether other elements may lie between this step and the one before. */
  readonly isDeep: boolean;
  readonly uri: string | undefined;
  readonly prefix: string | undefined;
  readonly local: string | undefined;
}

/** A state has a bit for each step, and one for the end. */
const MOST_STEPS = 30;

function stepsOf(path: string): Step[] | undefined {
  const steps: Step[] = [];
  const text = path.startsWith('/') ? path : `//${path}`;
  const pattern = /\/(\/?)(?:Q?\{([^{}]*)\}|([^/:{}]+):)?([^/]+)/y;
  while (pattern.lastIndex < text.length) {
    const match = pattern.exec(text);
    if (match === null) return undefined;
    const [, deep, uri, prefix, local] = match;
    if (![prefix ?? '*', local].every((name) => name === '*' || isNCName(name))) return undefined;
    const unlessAny = (name: string | undefined) => (name === '*' ? undefined : name);
    steps.push({ isDeep: deep !== '', uri, prefix: unlessAny(prefix), local: unlessAny(local) });
  }
  return steps.length > MOST_STEPS ? undefined : steps;
}

/** Says which elements are records. A state is the set of steps that an element's children may match, as bits. */
export class RecordPath {
  static readonly START = 1;
  private readonly steps: Step[];

  constructor(path: string) {
    const steps = stepsOf(path);
    if (steps === undefined) {
      throw new XsltError('INVALID_ARGUMENT', `"${shown(path)}" is not a path of element names`, {
        hint: 'write it as /feed/entry, or as entry for any depth; a step is name, prefix:name, {namespace}name or *',
      });
    }
    this.steps = steps;
  }

  /** The state inside an element; 0 if no record can lie there. */
  enter(state: number, name: Pick<Name, 'uri' | 'prefix' | 'local'>): number {
    let inner = 0;
    for (let index = 0; index < this.steps.length; index++) {
      if ((state & (1 << index)) === 0) continue;
      const { isDeep, uri = name.uri, prefix = name.prefix, local = name.local } = this.steps[index];
      if (isDeep) inner |= 1 << index;
      if (local === name.local && uri === name.uri && prefix === name.prefix) inner |= 2 << index;
    }
    return inner;
  }

  isRecord(state: number): boolean {
    return state >> this.steps.length !== 0;
  }
}
