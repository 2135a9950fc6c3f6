/** A stylesheet with static parameters is compiled once for each set of their values. */

import type { DocumentSource } from '../../engine/documents.js';
import { isUnchanged, type Load, type Place, XsltError } from '../../engine/host.js';
import type { Job } from '../../engine/run.js';
import type { CompileEnvironment } from '../../engine/xslt1.js';
import { Recording } from '../loader/recording.js';
import type { CompiledStylesheet, CompileSettings, EngineName } from './backend.js';
import { declaredOutput, declaredParameters, modulesOf, staticParametersOf } from './foreign/declarations.js';
import { readDocument } from './foreign/documents.js';
import { type Parameters, staticKey, staticValuesOf } from './static-values.js';

const MOST_KEPT = 8;
/** Text that can make no call and name no variable. */
const INERT = /^[\p{L}\p{M}\p{N}\s_.,/@*+-]*$/u;

type Compile = (parameters: Parameters, environment: CompileEnvironment) => CompiledStylesheet;

interface Variant {
  readonly compiled: CompiledStylesheet;
  readonly key: string;
  readonly loads: readonly Load[];
}

/** A shadow attribute makes code of static parameters, so those that a client gives may only be words and paths. */
export function requireInert(names: Iterable<string>, given: Parameters | undefined, place?: Place): void {
  for (const [name, value] of staticValuesOf(names, given)) {
    if (typeof value !== 'object' && INERT.test(String(value))) continue;
    throw new XsltError('ACCESS_DENIED', `the static parameter ${name} could become code in a shadow attribute`, {
      ...place,
      hint: 'use only letters, digits, spaces and _ . , / @ * + -',
    });
  }
}

function compileVariant(compile: Compile, parameters: Parameters, environment: CompileEnvironment): Variant {
  const recording = new Recording(environment);
  try {
    const compiled = compile(parameters, recording);
    return { compiled, key: staticKey(compiled.staticParameters ?? [], parameters), loads: recording.loads };
  } catch (error) {
    throw error instanceof XsltError ? Object.assign(error, { phase: 'stylesheet' }) : error;
  } finally {
    recording.close();
    for (const warning of recording.warnings) environment.report(warning);
  }
}

/** Runs each job on the variant for its parameters. */
function choosing(compile: Compile, first: Variant | undefined): CompiledStylesheet['run'] {
  // Whoever keeps the stylesheet watches the files of the first. Those that only a later one reads are checked here.
  const watched = new Set(first?.loads.map(({ resource }) => resource?.uri));
  let variants: Variant[] = first === undefined ? [] : [{ ...first, loads: [] }];
  return (job: Job) => {
    const { parameters } = job;
    const environment = job.environment as CompileEnvironment;
    const known = variants.find(({ compiled, key }) => key === staticKey(compiled.staticParameters ?? [], parameters));
    const isCurrent = known?.loads.every((load) => isUnchanged(load, environment.loader));
    let variant = known;
    if (variant === undefined || !isCurrent) {
      const made = compileVariant(compile, parameters, environment);
      variant = { ...made, loads: first ? made.loads.filter(({ resource }) => !watched.has(resource?.uri)) : [] };
    }
    variants = [variant, ...variants.filter((each) => each !== known)].slice(0, MOST_KEPT);
    return variant.compiled.run(job);
  };
}

/** What a stylesheet declares, if an error may be for want of a static parameter that has no default. */
function outlineIfUnset(error: unknown, main: DocumentSource, environment: CompileEnvironment, given: Parameters) {
  if (!(error instanceof XsltError) || /^(ACCESS_DENIED|LIMIT_EXCEEDED|INVALID_ARGUMENT|XML_)/.test(error.code))
    return undefined;
  const modules = [...modulesOf(readDocument(main, environment), environment)];
  const isUnset = staticParametersOf(modules).some(({ name, hasDefault }) => !hasDefault && !given.has(name));
  return isUnset ? { output: declaredOutput(modules), parameters: declaredParameters(modules) } : undefined;
}

/** Compiles for the parameters that are known, or leaves that to the first run if one that is needed is not. */
export function withVariants(
  engine: EngineName,
  main: DocumentSource,
  environment: CompileEnvironment,
  { parameters = new Map(), isCheck }: CompileSettings,
  compile: Compile,
): CompiledStylesheet {
  try {
    const first = compileVariant(compile, parameters, environment);
    const { compiled } = first;
    return compiled.staticParameters?.length ? { ...compiled, run: choosing(compile, first) } : compiled;
  } catch (error) {
    const outline = isCheck ? undefined : outlineIfUnset(error, main, environment, parameters);
    if (outline === undefined) throw error;
    return { engine, ...outline, run: choosing(compile, undefined) };
  }
}
