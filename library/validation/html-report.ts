import type { Finding, Severity } from '../../engine/host.js';
import { escapeText as text } from '../../engine/schematron/svrl.js';
import { placeText, type Verdict } from './verdict.js';

const LABELS: Record<Severity, string> = { error: 'Must be fixed', warning: 'Should be checked', info: 'Note' };
const ORDER = Object.keys(LABELS);

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff; max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin: 0 } h2 { font-size: 1.15rem; margin: 2rem 0 .5rem }
p { margin: .2rem 0 } ol { list-style: none; padding: 0; margin: 0 }
li { border: 1px solid #d1d9e0; border-left: 5px solid var(--tone); border-radius: 6px; padding: .6rem .9rem; margin: .6rem 0; break-inside: avoid }
.error { --tone: #b3261e } .warning { --tone: #8a5a00 } .info { --tone: #0b5cad } .valid { --tone: #1a7035 }
.label { color: var(--tone); font-weight: 600 } h2 .label { margin-left: .6rem } .aside { color: #59636e; font-size: .9rem }
pre { background: #f6f8fa; padding: .4rem .6rem; margin: .4rem 0 0; font-size: .85rem; white-space: pre-wrap }`;

function item(finding: Finding): string {
  const { severity, id, line, uri, excerpt, diagnostics = [] } = finding;
  const where = [placeText(finding), uri, line && `line ${line}`].filter(Boolean).join(', ');
  return `<li class="${severity}">
<p><span class="label">${LABELS[severity]}</span>${id ? ` <span class="aside">· rule ${text(id)}</span>` : ''}</p>
${[finding.text, ...diagnostics].map((each) => `<p>${text(each)}</p>`).join('')}
<p class="aside">Where: ${text(where)}</p>${excerpt ? `<pre>${text(excerpt.trim())}</pre>` : ''}</li>`;
}

function section({ name, valid, findings, omitted, failure }: Verdict): string {
  const state = failure ? 'Could not be checked' : valid ? 'Valid' : 'Not valid';
  const sorted = findings.toSorted((one, other) => ORDER.indexOf(one.severity) - ORDER.indexOf(other.severity));
  const reason = failure && `${failure.message}${failure.line === undefined ? '' : ` (line ${failure.line})`}`;
  return `<section><h2>${text(name)} <span class="label ${valid ? 'valid' : 'error'}">${state}</span></h2>
${reason ? `<p>${text(reason)}</p>` : sorted.length === 0 ? '<p class="aside">Nothing was found.</p>' : `<ol>${sorted.map(item).join('\n')}</ol>`}
${omitted > 0 ? `<p class="aside">${omitted} more findings are not listed.</p>` : ''}</section>`;
}

function headline(verdicts: readonly Verdict[]): string {
  const bad = verdicts.filter(({ valid }) => !valid).length;
  if (verdicts.length === 1) return bad === 0 ? 'The document is valid' : 'The document needs attention';
  if (bad === 0) return `All ${verdicts.length} documents are valid`;
  return `${bad} of ${verdicts.length} documents ${bad === 1 ? 'needs' : 'need'} attention`;
}

/** One page with no script and nothing to fetch. What needs attention comes first. */
export function htmlReport(verdicts: readonly Verdict[]): string {
  const sorted = verdicts.toSorted((one, other) => Number(one.valid) - Number(other.valid));
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${headline(verdicts)}</title><style>${STYLE}</style></head>
<body><p class="aside">Validation report</p><h1>${headline(verdicts)}</h1>
${sorted.map(section).join('\n')}
</body></html>
`;
}
