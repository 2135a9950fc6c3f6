import type { Message } from '../engine/host.js';
import { complete, completeSync, type Steps } from './base/steps.js';
import { transformOptions } from './options/checks.js';
import { functionTable } from './options/function-table.js';
import { toParameters } from './options/parameters.js';
import { Settings } from './options/settings.js';
import type { ParameterValue, Source, TransformOptions, TransformResult } from './options/types.js';
import { decodeResult } from './run/decode.js';
import { Delivery } from './run/delivery.js';
import { load } from './run/load.js';
import { run } from './run/run.js';
import { MemoryTarget } from './run/targets.js';
import { Call } from './sources/call.js';
import { holding, muffled } from './sources/source-forms.js';
import { compile } from './stylesheets/compile.js';

function* transformation(
  stylesheet: Source | null,
  source: Source | null | undefined,
  options: TransformOptions,
  asynchronousTwin?: string,
): Steps<TransformResult> {
  transformOptions(options, 'options');
  functionTable(options.functions);
  const { params = {}, ...rest } = options;
  const given = Object.entries(params).filter((entry): entry is [string, ParameterValue] => entry[1] !== undefined);
  const parameters = toParameters(new Map(given));
  const messages: Message[] = [];
  const onMessage = (message: Message): void => {
    messages.push(message);
    options.onMessage?.(message);
  };
  const settings = new Settings({ ...rest, onMessage });
  const imported =
    stylesheet === null
      ? undefined
      : yield* compile(stylesheet, new Call(settings, 'stylesheet', asynchronousTwin), parameters);
  const call = new Call(settings, 'source', asynchronousTwin);
  const loaded = yield* load(imported?.compiled, source, call);
  const { bytes, format } = yield* run(
    { ...loaded, parameters, declared: loaded.compiled.parameters, delivery: new Delivery(call, new MemoryTarget()) },
    call,
  );
  const { mediaType, encoding } = format;
  const method = settings.outputIsJson ? 'json' : format.method;
  return { text: decodeResult(bytes, encoding), bytes, mediaType, encoding, method, messages };
}

/** Applies a stylesheet, which is compiled once and kept. With `null` for it, the source's own is used. */
export function transform(
  stylesheet: Source | null,
  source?: Source | null,
  options: TransformOptions = {},
): Promise<TransformResult> {
  return holding(stylesheet, holding(source, complete(transformation(stylesheet, source, options))));
}

/** As `transform`, for what needs no URL, no stream and no engine but the native one. */
export function transformSync(
  stylesheet: Source | null,
  source?: Source | null,
  options: TransformOptions = {},
): TransformResult {
  return completeSync(transformation(muffled(stylesheet), muffled(source), options, 'transform'));
}
