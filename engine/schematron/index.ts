/**
 * ISO Schematron, for any host:
 *
 *   const report = new Report();
 *   compileRules(rules, environment).check(source, environment, report);
 *   const { valid, findings, svrl } = report.result();
 */
import { XsltError } from '../base/errors.js';
import type { RunEnvironment } from '../core/machine/habits.js';
import { Runner } from '../core/run/runner.js';
import type { DocumentSource } from '../xml/document-source.js';
import { type CheckJob, type RulesOptions, SchematronProgram } from './program.js';
import type { Report } from './report.js';
import type { SchemaEnvironment } from './schema.js';

export { SCHEMATRON_NAMESPACES } from './element.js';
export { Report, type ValidationResult } from './report.js';

export interface Rules {
  readonly isGrammar: false;
  check(source: DocumentSource, environment: RunEnvironment, report: Report): void;
}

function refuseToWrite(): never {
  throw new XsltError('ACCESS_DENIED', 'a schema cannot write files');
}

/** Throws the first error in the rules, or `ResourcePending`. */
export function compileRules(rules: DocumentSource, reading: SchemaEnvironment, options: RulesOptions = {}): Rules {
  const runner = new Runner(new SchematronProgram(rules, reading, options));
  return {
    isGrammar: false,
    check(source, environment, report) {
      const job: CheckJob = {
        source,
        environment,
        report: report.draft(),
        parameters: new Map(),
        destination: { sink: { write() {} } },
        openSecondary: refuseToWrite,
      };
      runner.run(job);
      if (job.report.sections.every(({ events }) => events.length === 0)) {
        const text = 'no rule applies to this document, so the rules checked nothing: compare their namespaces';
        environment.report({ kind: 'warning', text, uri: rules.uri || undefined });
      }
      report.append(job.report);
    },
  };
}
