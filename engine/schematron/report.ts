import type { Finding, Severity } from '../base/findings.js';
import { placeOf } from '../tree/location.js';
import type { Paths } from '../xpath3/functions/path.js';
import type { Attributes } from './model.js';
import { type Section, svrlOf } from './svrl.js';

export const DEFAULT_MAX_FINDINGS = 10_000;
/** An excerpt is for people, and a generated document may be one line. */
const LONGEST_EXCERPT = 400;

/** What `validate` gives. */
export interface ValidationResult {
  /** Whether no finding is an error. */
  valid: boolean;
  findings: Finding[];
  /** How many more there were than `maxFindings`. They count for `valid`. */
  omitted: number;
  /** The same in the Schematron Validation Report Language. It is made when it is first read. */
  readonly svrl: string;
}

const SEVERITIES: readonly (readonly [RegExp, Severity])[] = [
  [/^(fatal|error)/i, 'error'],
  [/^(warn|caution|non-?fatal)/i, 'warning'],
  [/^(info|hint|note|notice|trace|debug)/i, 'info'],
];

/** The first label that names a severity decides. With none, it is an error. */
export function severityOf(...labels: (string | undefined)[]): Severity {
  for (const label of labels) {
    const known = SEVERITIES.find(([pattern]) => pattern.test(label?.trim() ?? ''));
    if (known !== undefined) return known[1];
  }
  return 'error';
}

export function findingAt(paths: Paths, node: number, source: number, what: Omit<Finding, 'path'>): Finding {
  const { uri, line, column, excerpt = '' } = placeOf(paths.tree, node);
  const finding = {
    ...what,
    path: paths.of(node),
    line,
    column,
    excerpt: (excerpt.length <= LONGEST_EXCERPT && excerpt) || undefined,
    uri: uri === paths.tree.documentOf(source).uri ? undefined : uri,
  };
  return Object.fromEntries(Object.entries(finding).filter(([, value]) => value !== undefined)) as unknown as Finding;
}

/** What one or more schemas have found in a document. */
export class Report {
  readonly findings: Finding[] = [];
  readonly sections: Section[] = [];
  readonly namespaces = new Map<string, string>();
  attributes: Attributes | undefined = undefined;
  errors = 0;
  omitted = 0;

  constructor(private readonly room = DEFAULT_MAX_FINDINGS) {}

  /** An empty report with the room that is left, for work that may fail or start again. */
  draft(): Report {
    const draft = new Report(this.room - this.findings.length);
    draft.errors = this.errors;
    return draft;
  }

  /** Counts a finding, and says whether to add it. The first error always has room. */
  admits(severity: Severity): boolean {
    const hasRoom = this.findings.length < this.room || (severity === 'error' && this.errors === 0);
    if (severity === 'error') this.errors++;
    if (!hasRoom) this.omitted++;
    return hasRoom;
  }

  append(draft: Report): void {
    for (const finding of draft.findings) this.findings.push(finding);
    for (const section of draft.sections) this.sections.push(section);
    for (const [prefix, uri] of draft.namespaces) this.namespaces.set(prefix, uri);
    this.attributes ??= draft.attributes;
    this.errors = draft.errors;
    this.omitted += draft.omitted;
  }

  result(): ValidationResult {
    const { findings, omitted, attributes = {}, namespaces, sections } = this;
    let svrl: string | undefined;
    return {
      valid: this.errors === 0,
      findings,
      omitted,
      get svrl() {
        svrl ??= svrlOf(attributes, namespaces, sections);
        return svrl;
      },
    };
  }
}
