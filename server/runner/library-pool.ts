import { invalidArgument } from '../../library/base/errors.js';
import type * as library from '../../library/index.js';
import { anything, shape } from '../../library/options/checks.js';
import { holding } from '../../library/sources/source-forms.js';
import type { LibraryCall } from '../work/task.js';

export interface PoolOptions {
  /** By default, one for each core. */
  threads?: number;
}

/** The library's calls, on threads of their own. An idle pool does not keep the process alive. */
export interface XsltPool {
  transform: typeof library.transform;
  validate: typeof library.validate;
  query: typeof library.query;
  /** Waits for the calls under way, and then ends the threads. */
  close(): Promise<void>;
}

const poolOptions = shape({ threads: anything });

export function createPool(options: PoolOptions = {}): XsltPool {
  poolOptions(options, 'options');
  const { threads } = options;
  if (threads !== undefined && !(Number.isInteger(threads) && threads > 0)) {
    throw invalidArgument('options.threads must be a whole number, 1 or more');
  }
  const started = import('./threaded-calls.js').then(({ ThreadedCalls }) => new ThreadedCalls(threads));
  // Each call reports it.
  started.catch(() => {});
  const call = <Result>(method: LibraryCall['method'], first: unknown, second: unknown, given: unknown = {}) => {
    // A caller may change its options as soon as the call has returned.
    const copy = given?.constructor === Object ? withOwnParameters(given) : given;
    const work = started.then((calls) => calls.perform(method, [first, second], copy) as Promise<Result>);
    return holding(first, holding(second, work));
  };
  return {
    transform: (stylesheet, source, given) => call('transform', stylesheet, source, given),
    validate: (schemas, source, given) => call('validate', schemas, source, given),
    query: (source, expression, given) => call('query', source, expression, given),
    close: async () => (await started).close(),
  };
}

function withOwnParameters(options: library.TransformOptions): library.TransformOptions {
  return options.params?.constructor === Object ? { ...options, params: { ...options.params } } : { ...options };
}
