import type { Message } from '../../engine/host.js';
import type { Tally } from '../../engine/tracing/coverage.js';
import type { ErrorData } from '../../library/base/errors.js';
import type { TransformFlags } from '../flags/transform.js';
import type { Parameters } from '../setup/parameters.js';

export interface Item {
  /** A path or a URL. */
  readonly source: string;
  readonly output: string;
}

/** What became of an item. It is plain data, as is an order, so that both can pass between threads. */
export interface ItemResult {
  readonly index: number;
  readonly messages: readonly Message[];
  readonly error?: ErrorData;
  /** Those of the records that --keep-going left out. */
  readonly failures?: readonly ErrorData[];
  /** It was to name its own stylesheet, and names none. */
  readonly isLeftOut?: boolean;
  /** The local files that the run read. */
  readonly files?: readonly string[];
  /** The paths of its secondary results. */
  readonly secondary?: readonly string[];
  /** What another thread counted for --coverage. */
  readonly tallies?: readonly Tally[];
}

export interface Order {
  readonly flags: TransformFlags;
  /** As the command line gave it. Undefined when each source names its own. */
  readonly stylesheet: string | undefined;
  readonly parameters: Parameters;
  readonly items: readonly Item[];
}

export type Deliver = (result: ItemResult) => void;
