import type { Finding } from '../../engine/host.js';
import { escapeText, escapeValue } from '../../engine/schematron/svrl.js';
import { htmlReport } from './html-report.js';
import { placeText, type Verdict } from './verdict.js';

export type { Finding, Verdict };

export const MEDIA_TYPES = {
  text: 'text/plain',
  json: 'application/json',
  svrl: 'application/xml',
  junit: 'application/xml',
  html: 'text/html',
} as const;

export type ReportFormat = keyof typeof MEDIA_TYPES;

/** `file:line:column: severity: text [id]` */
export function findingLine(name: string, { uri, line, column, severity, text, id }: Finding): string {
  return `${[uri ?? name, line, column].filter(Boolean).join(':')}: ${severity}: ${text}${id ? ` [${id}]` : ''}`;
}

export function summaryLine({ name, valid, findings, omitted, failure }: Verdict): string {
  if (failure !== undefined) return `${name}: not checked`;
  const counts = ['error', 'warning'].flatMap((kind) => {
    const count = findings.filter(({ severity }) => severity === kind).length;
    return count === 0 ? [] : `${count} ${kind}${count === 1 ? '' : 's'}`;
  });
  if (omitted > 0) counts.push(`${omitted} more not listed`);
  return `${name}: ${valid ? 'valid' : 'invalid'}${counts.length > 0 ? ` (${counts.join(', ')})` : ''}`;
}

/** A file's name may hold what XML cannot. */
const legal = (text: string): string => text.replace(/[^\P{Cc}\t\n\r]|[\uFFFE\uFFFF]/gu, '\uFFFD');

function testCase({ name, valid, findings, failure }: Verdict): string {
  const lines = escapeText(findings.map((finding) => findingLine(name, finding)).join('\n'));
  const first = findings.find(({ severity }) => severity === 'error');
  const content =
    failure !== undefined
      ? `<error message="${escapeValue(failure.message)}" type="${failure.code}"/>`
      : valid
        ? lines && `<system-out>${lines}</system-out>`
        : `<failure message="${escapeValue(first ? `${placeText(first)}: ${first.text}` : 'invalid')}">${lines}</failure>`;
  return `    <testcase classname="validate" name="${escapeValue(name)}">${content}</testcase>\n`;
}

function junit(verdicts: readonly Verdict[]): string {
  const errors = verdicts.filter(({ failure }) => failure).length;
  const failures = verdicts.filter(({ valid }) => !valid).length - errors;
  const counts = `tests="${verdicts.length}" failures="${failures}" errors="${errors}"`;
  const suite = `  <testsuite name="validate" ${counts}>\n${verdicts.map(testCase).join('')}  </testsuite>\n`;
  return legal(`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${counts}>\n${suite}</testsuites>\n`);
}

/** A report on some documents. SVRL is of one document, and JSON is the host's own affair. */
export function formatReport(format: 'text' | 'svrl' | 'junit' | 'html', verdicts: readonly Verdict[]): string {
  if (format === 'svrl') return verdicts[0].svrl ?? '';
  if (format === 'junit') return junit(verdicts);
  if (format === 'html') return legal(htmlReport(verdicts));
  const lines = verdicts.flatMap((each) => [
    ...each.findings.map((one) => findingLine(each.name, one)),
    summaryLine(each),
  ]);
  return `${lines.join('\n')}\n`;
}
