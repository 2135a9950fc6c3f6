import type { Attributes, Note } from './model.js';

/** A failed assertion or a successful report. Its texts are markup. */
export interface Outcome {
  readonly isReport: boolean;
  readonly attributes: Attributes;
  readonly language?: string;
  readonly markup: string;
  readonly notes: readonly (Note & { readonly markup: string })[];
}

/** What one pattern did: each rule that fired, followed by its outcomes. */
export interface Section {
  readonly attributes: Attributes;
  readonly events: (Outcome | { readonly attributes: Attributes })[];
}

const reference = (character: string): string =>
  ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' })[character] ?? `&#${character.charCodeAt(0)};`;

export const escapeText = (text: string): string => text.replace(/[&<>\r]/g, reference);
/** The result is on one line. */
export const escapeValue = (text: string): string => text.replace(/[&<>"\t\n\r]/g, reference);

function tag(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeValue(value)}"`,
  );
  return `<svrl:${name}${written.join('')}${content === undefined ? '/>' : `>${content}</svrl:${name}>`}`;
}

const textOf = ({ language, markup }: Pick<Outcome, 'language' | 'markup'>): string =>
  tag('text', { 'xml:lang': language }, markup);

function outcomeOf(outcome: Outcome): string {
  const notes = outcome.notes.map((note) => tag(`${note.kind}-reference`, note.attributes, textOf(note)));
  const content = [...notes, textOf(outcome)].map((line) => `\n    ${line}`).join('');
  return tag(outcome.isReport ? 'successful-report' : 'failed-assert', outcome.attributes, `${content}\n  `);
}

/** The report in the language of ISO/IEC 19757-3, annex D. */
export function svrlOf(
  attributes: Attributes,
  namespaces: ReadonlyMap<string, string>,
  sections: readonly Section[],
): string {
  const lines = [...namespaces].map(([prefix, uri]) => tag('ns-prefix-in-attribute-values', { prefix, uri }));
  for (const section of sections) {
    lines.push(tag('active-pattern', section.attributes));
    for (const event of section.events)
      lines.push('markup' in event ? outcomeOf(event) : tag('fired-rule', event.attributes));
  }
  const own = { 'xmlns:svrl': 'http://purl.oclc.org/dsdl/svrl', ...attributes };
  const content = `${lines.map((line) => `\n  ${line}`).join('')}\n`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${tag('schematron-output', own, content)}\n`;
}
