import type { DocumentSource } from '../../engine/documents.js';
import { XsltError } from '../../engine/host.js';
import type { Schema, ValidationResult } from '../../engine/schemas.js';
import { Report } from '../../engine/schemas.js';
import type { Steps } from '../base/steps.js';
import type { Settings } from '../options/settings.js';
import type { SchemaOptions, Source } from '../options/types.js';
import { Call } from '../sources/call.js';
import { loadSource } from '../sources/source.js';
import { noteIfUnreadable } from '../stylesheets/compile.js';
import { type NamedSchema, schemasNamedBy } from './associated.js';
import { compileSchema } from './schemas.js';

/** One schema or several. With none, those that the document names are used. */
export type Schemas = Source | readonly Source[] | null | undefined;

const listOf = (schemas: Schemas): readonly Source[] =>
  Array.isArray(schemas) ? schemas : schemas === null || schemas === undefined ? [] : [schemas as Source];

/** `outer` is told of the files, so that a change to one is known to change its result. */
function* compiled(source: Source | undefined, asked: SchemaOptions, outer: Call, named?: NamedSchema): Steps<Schema> {
  const call = new Call(outer.settings, 'stylesheet', outer.mayWait ? undefined : 'transform');
  let main: NamedSchema['main'] | undefined;
  try {
    main = named?.main ?? (yield* loadSource(source as Source, 'stylesheet', call));
    const { compiled, dependencies, warnings } = yield* compileSchema(main, call, asked.phase ?? named?.phase);
    for (const warning of warnings) call.report(warning);
    for (const path of [...call.loader.files, ...dependencies.files]) outer.loader.noteFile(path);
    return compiled.schema;
  } catch (error) {
    throw noteIfUnreadable(error, main);
  }
}

export function* compileAll(schemas: Schemas, options: SchemaOptions, call: Call): Steps<Schema[]> {
  const all: Schema[] = [];
  for (const source of listOf(schemas)) all.push(yield* compiled(source, options, call));
  return all;
}

function* examine(
  given: Schema[],
  document: DocumentSource,
  options: SchemaOptions,
  call: Call,
): Steps<ValidationResult> {
  const schemas = [...given];
  if (schemas.length === 0) {
    for (const named of yield* call.attempt(() => schemasNamedBy(document, call)))
      schemas.push(yield* compiled(undefined, options, call, named));
  }
  const read: DocumentSource['read'] = (tree, environment) => {
    call.phase = 'source';
    const root = document.read(tree, environment);
    call.phase = 'transform';
    return root;
  };
  const report = new Report(options.maxFindings);
  for (const schema of schemas) {
    const before = report.errors;
    yield* call.attempt(() => schema.check({ uri: document.uri, resource: document.resource, read }, call, report));
    if (schema.isGrammar && report.errors > before) break;
  }
  return report.result();
}

export function* validation(schemas: Schemas, source: Source, settings: Settings): Steps<ValidationResult> {
  const call = new Call(settings, 'source');
  const all = yield* compileAll(schemas, settings.options, call);
  const { document } = yield* loadSource(source, 'document', call);
  return yield* examine(all, document, settings.options, call);
}

/** Checks the source of a transformation against the option `schema`. A finding that is no error becomes a warning. */
export function* requireValid(document: DocumentSource, call: Call): Steps<void> {
  const { options } = call.settings;
  if (listOf(options.schema).length === 0) return;
  const { valid, findings } = yield* examine(yield* compileAll(options.schema, options, call), document, options, call);
  call.phase = 'source';
  const [first, ...others] = findings.filter(({ severity }) => severity === 'error');
  if (!valid) {
    const { uri = document.uri || undefined, line, column, excerpt, text } = first;
    const more = others.length > 0 ? ` (and ${others.length} more)` : '';
    const error = new XsltError('DOCUMENT_INVALID', `the document is invalid: ${text}${more}`, {
      uri,
      line,
      column,
      excerpt,
    });
    throw Object.assign(error, { phase: 'source', findings });
  }
  for (const { severity, text, id, uri = document.uri || undefined, line, column } of findings) {
    const kind = severity === 'warning' ? 'warning' : 'message';
    call.report({ kind, text: id ? `${text} [${id}]` : text, uri, line, column, cause: { code: 'DOCUMENT_INVALID' } });
  }
}
