/** saxon-js serializes, since only it knows character maps and the 3.0 methods; but it writes few encodings. */
import type { OutputSettings, ResultFormat } from '../../output/output.js';
import { canonicalEncoding } from '../../xml/encoding.js';
import { outputSettings, withoutGaps } from '../foreign/declarations.js';
import { nodesOf, type Sef } from './library.js';

const MEDIA_TYPES = { xml: 'application/xml', html: 'text/html', xhtml: 'application/xhtml+xml', text: 'text/plain' };

/** The encoding to ask saxon-js for, which may be only the first step. */
export function knownEncoding(encoding: string): string {
  const name = canonicalEncoding(encoding);
  return ['ISO-8859-1', 'US-ASCII', 'UTF-16'].includes(name) ? name : 'UTF-8';
}

/** What the unnamed xsl:output declarations say. */
export function principalSettings(sef: Sef): OutputSettings {
  const properties = sef.C?.find(({ N, name }) => N === 'output' && name === undefined)?.C ?? [];
  return outputSettings((name) => properties.find((property) => property.name === name)?.value);
}

/** The `outputProperties` that override xsl:output. */
export function overrides(declared: OutputSettings, given: OutputSettings = {}): object {
  return withoutGaps({
    method: given.method,
    version: given.version,
    encoding: knownEncoding(given.encoding ?? declared.encoding ?? 'UTF-8'),
    'omit-xml-declaration': given.omitXmlDeclaration,
    standalone: given.standalone,
    'doctype-public': given.doctypePublic,
    'doctype-system': given.doctypeSystem,
    'cdata-section-elements': given.cdataSectionElements?.map((name) => (name[0] === '{' ? `Q${name}` : `Q{}${name}`)),
    indent: given.indent,
  });
}

/**
 * saxon-js delivers a secondary result with little but its URI. So each xsl:result-document adds its own number to
 * that, as a fragment, and the number is an index into the settings that this returns.
 */
export function numberResultDocuments(sef: Sef): OutputSettings[] {
  const instructions = [...nodesOf(sef)].filter(({ N }) => N === 'resultDoc');
  return instructions.map((instruction, index) => {
    const children = instruction.C ?? [];
    const href = children.find(({ role }) => role === 'href') ?? { N: 'str', val: '' };
    const numbered = { N: 'fn', name: 'concat', role: 'href', C: [href, { N: 'str', val: `#${index}` }] };
    instruction.C = [numbered, ...children.filter((child) => child !== href)];

    const lines = `${instruction.local ?? ''}\n${instruction.global ?? ''}`.split('\n');
    const isComputed = (name: string): boolean => children.some(({ role }) => role === `Q{}${name}`);
    const settings = outputSettings((name) =>
      isComputed(name) ? undefined : lines.find((line) => line.startsWith(`${name}=`))?.slice(name.length + 1),
    );
    if (settings.encoding !== undefined) {
      const others = (instruction.local ?? '').replace(/^encoding=.*\n?/m, '');
      instruction.local = `encoding=${knownEncoding(settings.encoding)}\n${others}`;
    }
    return settings;
  });
}

/** For a result whose method was not declared, or was computed: the method that it was written with. */
function methodOf(text: string): ResultFormat['method'] {
  const start = /^\uFEFF?(<\?xml\s[^>]*>\s*)?(?:<!DOCTYPE[^>]*>\s*)?(<[^>]*>)?/i.exec(text) as (string | undefined)[];
  const [, declaration, tag = ''] = start;
  if (/^<html\s[^>]*xmlns="http:\/\/www.w3.org\/1999\/xhtml"/.test(tag)) return 'xhtml';
  if (declaration !== undefined) return 'xml';
  if (/^<html[\s>]/i.test(tag)) return 'html';
  return tag === '' && text !== '' ? 'text' : 'xml';
}

export function formatOf(text: string, settings: OutputSettings): ResultFormat {
  const { method = methodOf(text), encoding = 'UTF-8', mediaType = MEDIA_TYPES[method] } = settings;
  return { method, encoding, mediaType };
}
