import { now, utf8Bytes } from '#platform';
import { type DocumentSource, type Tree, TreeBuilder } from '../../engine/documents.js';
import * as json from '../../engine/formats/json/writer.js'; // deferred
import { limitExceeded } from '../../engine/host.js';
import {
  type Destination,
  type Job,
  type OutputSettings,
  type ProfileEntry,
  Profiler,
  type ResultFormat,
} from '../../engine/run.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import { toXsltError } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import type { SecondaryOutput } from '../options/host-types.js';
import type { Call } from '../sources/call.js';
import type { Delivery } from './delivery.js';
import { warnOfUndeclared } from './undeclared-parameters.js';

export const JSON_FORMAT: ResultFormat = { method: 'text', encoding: 'UTF-8', mediaType: 'application/json' };

const NO_SOURCE: DocumentSource = { uri: '', read: (tree) => new TreeBuilder(tree, '').finish() };

/** One transformation, with everything loaded that is known to be needed. */
export interface Transformation {
  readonly compiled: Pick<CompiledStylesheet, 'run'>;
  /** Undefined for a run that starts at a template. */
  readonly source: DocumentSource | undefined;
  readonly parameters: Job['parameters'];
  /** If given, any other parameter gets a warning. */
  readonly declared?: CompiledStylesheet['parameters'];
  readonly delivery: Delivery;
  /** In place of the call's own overrides of xsl:output. */
  readonly output?: OutputSettings;
  /** Is lent the result as a tree, which is then not written. */
  readonly receive?: (tree: Tree, root: number) => void;
}

export interface Result {
  readonly format: ResultFormat;
  /** Empty if they were delivered elsewhere. */
  readonly bytes: Uint8Array;
  readonly secondary: readonly SecondaryOutput[];
  readonly profile: ProfileEntry[] | undefined;
  /** The milliseconds that parsing the source took. */
  readonly parsing: number;
}

function destinationOf({ delivery: { target }, receive }: Transformation, { settings, limits }: Call): Destination {
  if (receive !== undefined) return { receive };
  if (!settings.outputIsJson) return { sink: target };
  return {
    receive(tree, root) {
      const bytes = utf8Bytes(`${json.treeToJson(tree, root, settings.options.json, settings.output?.indent)}\n`);
      if (bytes.length > limits.outputBytes) throw limitExceeded('outputBytes', limits);
      target.write(bytes);
    },
  };
}

function startOf({ source }: Transformation, { settings }: Call): Job['start'] {
  const { initialTemplate: template, initialMode: mode } = settings.options;
  const hasNoSource = source === undefined;
  return hasNoSource || (template ?? mode) !== undefined ? { template, mode, hasNoSource } : undefined;
}

/** Runs a transformation and delivers its results, or leaves every file as it was. */
export function* run(transformation: Transformation, call: Call): Steps<Result> {
  const { compiled, source = NO_SOURCE, parameters, delivery, output = call.settings.output } = transformation;
  let parsing = 0;
  let profile: ProfileEntry[] | undefined;
  const read: DocumentSource['read'] = (tree, environment, strip) => {
    const start = now();
    call.phase = 'source';
    const root = source.read(tree, environment, strip);
    call.phase = 'transform';
    parsing += now() - start;
    return root;
  };
  const job: Job = {
    source: { uri: source.uri, resource: source.resource, read },
    parameters,
    start: startOf(transformation, call),
    environment: call,
    destination: destinationOf(transformation, call),
    output,
    outputUri: () => delivery.uri,
    openSecondary: (href, options) => delivery.openSecondary(href, options),
    newProfiler: call.settings.options.profile ? () => new Profiler() : undefined,
    onProfile(entries) {
      profile = entries;
    },
  };
  try {
    if (transformation.declared !== undefined) warnOfUndeclared(parameters, transformation.declared, call);
    const written = yield* call.attempt(() => {
      call.phase = 'transform';
      delivery.begin();
      return compiled.run(job);
    });
    call.phase = 'output';
    const bytes = delivery.commit();
    const format = call.settings.outputIsJson ? JSON_FORMAT : written;
    return { format, bytes, secondary: delivery.secondary, profile, parsing };
  } catch (error) {
    delivery.abort();
    throw toXsltError(error, call.phase);
  }
}
