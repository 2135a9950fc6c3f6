import type { DocumentSource } from '../../engine/documents.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import type { Steps } from '../base/steps.js';
import type { Source } from '../options/types.js';
import type { Call } from '../sources/call.js';
import { loadSource } from '../sources/source.js';
import * as associated from '../stylesheets/associated.js'; // deferred
import * as validations from '../validation/validate.js'; // deferred

interface Loaded {
  readonly compiled: CompiledStylesheet;
  readonly source: DocumentSource | undefined;
}

/** Gives a source back if it fits the option `schema`. */
export function* checked(source: DocumentSource, call: Call): Steps<DocumentSource> {
  if (call.settings.options.schema !== undefined) yield* validations.requireValid(source, call);
  return source;
}

/** Loads a source for a stylesheet or, if there is none, with the stylesheet that it names. */
export function* load(
  compiled: CompiledStylesheet | undefined,
  source: Source | null | undefined,
  call: Call,
): Steps<Loaded> {
  if (compiled === undefined) {
    const [stylesheet, { document }] = yield* associated.compileAssociated(source as Source, call);
    return { compiled: stylesheet.compiled, source: yield* checked(document, call) };
  }
  call.phase = 'source';
  if (compiled.engine !== 'native') call.requireWaiting(`the ${compiled.engine} engine`);
  if (source === undefined || source === null) return { compiled, source: undefined };
  return { compiled, source: yield* checked((yield* loadSource(source, 'document', call)).document, call) };
}
