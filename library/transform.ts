import type { Message } from '../engine/host.js';
import { complete, completeSync, type Steps } from './base/steps.js';
import { transformOptions } from './options/checks.js';
import { functionTable } from './options/function-table.js';
import type { SecondaryOutput } from './options/host-types.js';
import { toParameters } from './options/parameters.js';
import { Settings } from './options/settings.js';
import type { ParameterValue, ResultDocument, Source, TransformOptions, TransformResult } from './options/types.js';
import { decodeResult } from './run/decode.js';
import { Delivery } from './run/delivery.js';
import { load } from './run/load.js';
import { run } from './run/run.js';
import { MemoryTarget, NO_BYTES } from './run/targets.js';
import { Call } from './sources/call.js';
import { holding, muffled } from './sources/source-forms.js';
import * as chains from './stylesheets/chain.js'; // deferred
import { compile } from './stylesheets/compile.js';

const documentOf = ({ href, bytes = NO_BYTES, format }: SecondaryOutput): ResultDocument => ({
  href,
  text: decodeResult(bytes, format.encoding),
  bytes,
});

function* transformation(
  stylesheet: Source | readonly Source[] | null,
  source: Source | null | undefined,
  options: TransformOptions,
  asynchronousTwin?: string,
): Steps<TransformResult> {
  transformOptions(options, 'options');
  functionTable(options.functions);
  const { params = {}, documents, ...rest } = options;
  const given = Object.entries(params).filter((entry): entry is [string, ParameterValue] => entry[1] !== undefined);
  const parameters = toParameters(new Map(given));
  const messages: Message[] = [];
  const onMessage = (message: Message): void => {
    messages.push(message);
    options.onMessage?.(message);
  };
  const settings = new Settings({ ...rest, onMessage });
  const newCall = () => new Call(settings, 'stylesheet', asynchronousTwin);
  const imported = Array.isArray(stylesheet)
    ? yield* chains.compileChain(stylesheet, newCall, parameters)
    : stylesheet === null
      ? undefined
      : yield* compile(stylesheet as Source, newCall(), parameters);
  const call = new Call(settings, 'source', asynchronousTwin);
  const loaded = yield* load(imported?.compiled, source, call);
  const delivery = new Delivery(call, new MemoryTarget(), documents ? 'collect' : undefined);
  const { bytes, format, secondary } = yield* run(
    { ...loaded, parameters, declared: loaded.compiled.parameters, delivery },
    call,
  );
  const { mediaType, encoding } = format;
  const method = settings.outputIsJson ? 'json' : format.method;
  const result = { text: decodeResult(bytes, encoding), bytes, mediaType, encoding, method, messages } as const;
  return documents ? { ...result, documents: secondary.map(documentOf) } : result;
}

/** Applies a stylesheet, or a list of them in turn. Each is compiled once and kept. With `null` for it, the source's own is used. */
export function transform(
  stylesheet: Source | readonly Source[] | null,
  source?: Source | null,
  options: TransformOptions = {},
): Promise<TransformResult> {
  return holding(stylesheet, holding(source, complete(transformation(stylesheet, source, options))));
}

/** As `transform`, for what needs no URL, no stream and no engine but the native one. */
export function transformSync(
  stylesheet: Source | readonly Source[] | null,
  source?: Source | null,
  options: TransformOptions = {},
): TransformResult {
  return completeSync(transformation(muffled(stylesheet), muffled(source), options, 'transform'));
}
