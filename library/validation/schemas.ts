import { asBuffer } from '#platform';
import { type DocumentSource, Kind, placeOf } from '../../engine/documents.js';
import { isSameResource, ownCopy } from '../../engine/host.js';
import { compileRules, invalidSchema, SCHEMATRON_NAMESPACES, type Schema } from '../../engine/schemas.js';
import type { Steps } from '../base/steps.js';
import { Recording } from '../loader/recording.js';
import type { Call } from '../sources/call.js';
import { childrenOf, readQuietly } from '../sources/inspect.js';
import type { OpenedSource } from '../sources/source.js';
import { compileSettings, fingerprintOf } from '../stylesheets/compile.js';
import { Dependencies } from '../stylesheets/dependencies.js';
import { type CachedStylesheet, DEFAULT_STYLESHEET_TTL, stylesheetCache } from '../stylesheets/stylesheet-cache.js';
import { compileGrammar } from './grammar.js';
import { RELAX_NG, XML_SCHEMA } from './namespaces.js';

interface Compiled {
  readonly engine: 'schematron' | 'xsd' | 'rng';
  readonly schema: Schema;
}

export type CompiledSchema = Omit<CachedStylesheet<Compiled>, 'main'>;

function kindOf(document: DocumentSource, call: Call): Compiled['engine'] {
  if (/\.(rnc|dtd)$/i.test(document.uri)) {
    const hint = 'convert it to XML Schema or to the XML syntax of RELAX NG, for example with trang';
    throw invalidSchema('DTDs and the compact syntax of RELAX NG are not supported', { uri: document.uri, hint });
  }
  const { tree, root } = readQuietly(document, call);
  const top = childrenOf(tree, root).find((node) => tree.kind(node) === Kind.Element) ?? root;
  const { uri, text } = tree.name(top);
  if (SCHEMATRON_NAMESPACES.includes(uri)) return 'schematron';
  if (uri === XML_SCHEMA || uri === RELAX_NG) return uri === XML_SCHEMA ? 'xsd' : 'rng';
  throw invalidSchema(`this is not a schema: its document element is ${text}${uri && `, in the namespace ${uri}`}`, {
    ...placeOf(tree, top),
    hint: 'give an XML Schema (.xsd), a RELAX NG grammar (.rng) or Schematron rules (.sch)',
  });
}

function* compileAnew({ document }: OpenedSource, call: Call, phase: string | undefined): Steps<CompiledSchema> {
  const engine = yield* call.attempt(() => kindOf(document, call));
  if (engine !== 'schematron') call.requireWaiting('XML Schema or RELAX NG');
  const { functions, optimize } = compileSettings(call.settings);
  let recording = new Recording(call);
  const schema = yield* call.attempt<Schema>(() => {
    recording = new Recording(call);
    return engine === 'schematron'
      ? compileRules(document, recording, { phase, functions, optimize })
      : compileGrammar(engine, document, recording);
  });
  recording.close();
  const dependencies = new Dependencies(recording, call.loader.files);
  return { compiled: { engine, schema }, dependencies, warnings: recording.warnings };
}

/** Compiles a schema of any kind, through the thread's cache of stylesheets. */
export function* compileSchema(main: OpenedSource, call: Call, phase: string | undefined): Steps<CompiledSchema> {
  const { resource, isInline } = main;
  const { cache } = call.settings;
  if (resource === undefined || cache === undefined) return yield* compileAnew(main, call, phase);
  const ttl = cache.stylesheetTtl ?? DEFAULT_STYLESHEET_TTL;
  const content = isInline ? asBuffer(resource.bytes).toString('latin1') : '';
  const key = `schema ${JSON.stringify(phase)} ${fingerprintOf(call.settings)}${resource.uri} ${content}`;
  const known = stylesheetCache.get<Compiled>(key, ttl);
  if (
    known &&
    isSameResource(known.main, resource) &&
    (yield* call.attempt(() => known.dependencies.areUnchanged(call)))
  )
    return known;
  const compilation = yield* compileAnew(main, call, phase);
  stylesheetCache.put(key, { ...compilation, main: isInline ? ownCopy(resource) : resource }, ttl);
  return compilation;
}
