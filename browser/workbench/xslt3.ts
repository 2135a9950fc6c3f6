/** What only the larger worker has: XSLT 3.0, XPath 3.1 and Schematron. */

import { type DocumentSource, xmlSource } from '../../engine/documents.js';
import type { Environment, Resource } from '../../engine/host.js';
import type { Habits } from '../../engine/presets.js';
import type { Program } from '../../engine/run.js';
import { compileRules, Report, type ValidationResult } from '../../engine/schematron/index.js';
import { TracingXslt3Program } from '../../engine/tracing/xslt3/tracer.js';
import { Xslt3Program } from '../../engine/xslt3/program.js';
import type { TransformRequest } from './protocol.js';

export { signatures } from '../../engine/xslt3/functions/signatures.js';
export { compileQuery } from '../../engine/xslt3/query.js';

export function compile(
  main: Resource,
  { traces, parameters }: TransformRequest,
  environment: Environment<Habits>,
): Program | unknown[] {
  const options = { parameters: new Map(Object.entries(parameters)) };
  const program = new (traces ? TracingXslt3Program : Xslt3Program)(environment, options);
  const errors = program.read(xmlSource(main, 'stylesheet'));
  return errors.length > 0 ? errors : program;
}

export function check(
  schemas: readonly Resource[],
  source: DocumentSource,
  environment: Environment<Habits>,
): ValidationResult {
  const report = new Report();
  for (const schema of schemas)
    compileRules(xmlSource(schema, 'stylesheet'), environment).check(source, environment, report);
  return report.result();
}
