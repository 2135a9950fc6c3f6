import type { JobQueue } from '../jobs/queue.js';
import type { Runner } from '../runner/runner.js';
import type { Settings } from '../settings/settings.js';
import type { Metrics } from './metrics.js';

/** What the routes work with. */
export interface Context extends Runner {
  readonly settings: Settings;
  readonly metrics: Metrics;
  /** Undefined without Redis. */
  readonly jobs: JobQueue | undefined;
}
