import type { DocumentSource } from '../../../engine/documents.js';
import { XsltError } from '../../../engine/host.js';
import { CountingProbes } from '../../../engine/tracing/xslt3/probes.js';
import type { CompileEnvironment } from '../../../engine/xslt1.js';
import { type Options, readStylesheet, Xslt3Program } from '../../../engine/xslt3/program.js';
import { allUnits } from '../../../engine/xslt3/units/all.js';
import type { CompileSettings } from '../backend.js';
import type { Compiler } from '../stored/compiler.js';
import { requireInert } from '../variants.js';

function optionsOf(settings: CompileSettings): Options {
  if (!settings.distrustsParameters) return settings;
  return { ...settings, beforeShadowAttribute: (names) => requireInert(names, settings.parameters) };
}

/** An error of a run that is found while compiling is a fault of the stylesheet. */
const asStatic = (error: XsltError): XsltError =>
  error.code === 'TRANSFORM_FAILED' ? Object.assign(error, { code: 'STYLESHEET_INVALID' }) : error;

export function read(main: DocumentSource, environment: CompileEnvironment, settings: CompileSettings): Xslt3Program {
  try {
    return readStylesheet(main, environment, optionsOf(settings));
  } catch (error) {
    throw error instanceof XsltError ? asStatic(error) : error;
  }
}

export const count: Compiler['count'] = (coverage, main, environment, settings) => {
  const probes = new CountingProbes();
  const program = readStylesheet(main, environment, { ...optionsOf(settings), probes });
  return coverage.count(program, probes);
};

/** In the order of their places within each module. */
export function check(main: DocumentSource, environment: CompileEnvironment, settings: CompileSettings): XsltError[] {
  const errors = new Xslt3Program(environment, optionsOf(settings)).read(main).map(asStatic);
  const distinct = new Map(
    errors.map((error) => [JSON.stringify([error.uri, error.line, error.column, error.message]), error]),
  );
  const byFile = ({ uri }: XsltError): number => errors.findIndex((first) => first.uri === uri);
  return [...distinct.values()].sort(
    (one, other) => byFile(one) - byFile(other) || (one.line ?? 0) - (other.line ?? 0),
  );
}

export const units = ({ stylesheet, manifest }: Xslt3Program): Iterable<unknown> => allUnits(stylesheet, manifest);
