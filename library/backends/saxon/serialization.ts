/** saxon-js serializes, since only it knows character maps and the 3.0 methods; but it writes few encodings. */

import { canonicalEncoding } from '../../../engine/host.js';
import type { OutputSettings, ResultFormat } from '../../../engine/run.js';
import { outputSettings, withoutGaps } from '../foreign/declarations.js';
import { bracedName, nodesOf, type Sef } from './library.js';

const MEDIA_TYPES = { xml: 'application/xml', html: 'text/html', xhtml: 'application/xhtml+xml', text: 'text/plain' };

/** The encoding to ask saxon-js for, which may be only the first step. */
export function knownEncoding(encoding: string): string {
  const name = canonicalEncoding(encoding);
  return ['ISO-8859-1', 'US-ASCII', 'UTF-16'].includes(name) ? name : 'UTF-8';
}

/** saxon-js refuses every HTML but 5, though it writes the older ones alike apart from the document type. */
function isOldVersion(name: string | undefined, value: string | undefined, method: string | undefined): boolean {
  if (name === 'html-version') return Number(value) !== 5 && method !== 'xhtml';
  return name === 'version' && Number(value) !== 5 && (value !== '1.1' || method === 'html');
}

function settingsOf(property: (name: string) => string | undefined): OutputSettings {
  const settings = outputSettings(property);
  return settings.method === 'html'
    ? withoutGaps({ ...settings, version: property('html-version') ?? settings.version })
    : settings;
}

/** Takes out the versions that saxon-js would refuse. The settings that were read before still have them. */
export function dropOldVersions(sef: Sef): void {
  for (const node of nodesOf(sef)) {
    if (node.N === 'output') {
      const method = node.C?.find(({ name }) => name === 'method')?.value;
      node.C = node.C?.filter(({ name, value }) => !isOldVersion(name, value, method));
    } else if (node.N === 'resultDoc') {
      const method = /^method=(.*)/m.exec(`${node.local}\n${node.global}`)?.[1];
      for (const part of ['local', 'global'] as const) {
        node[part] &&= node[part].replace(/^(?:output-)?(version|html-version)=(.*)\n?/gm, (line, name, value) =>
          isOldVersion(name, value, method) ? '' : line,
        );
      }
    }
  }
}

/** A result as its version of HTML has it. */
export function inVersion(text: string, { version, method = methodOf(text) }: OutputSettings): string {
  return method === 'html' && isOldVersion('version', version ?? '5', method)
    ? text.replace(/^<!DOCTYPE html>\n?/i, '')
    : text;
}

/** What the unnamed xsl:output declarations say. */
export function principalSettings(sef: Sef): OutputSettings {
  const properties = sef.C?.find(({ N, name }) => N === 'output' && name === undefined)?.C ?? [];
  return settingsOf((name) => properties.find((property) => property.name === name)?.value);
}

/** The `outputProperties` that override xsl:output. */
export function overrides(declared: OutputSettings, given: OutputSettings = {}): object {
  return withoutGaps({
    method: given.method,
    version: isOldVersion('version', given.version, given.method ?? declared.method) ? undefined : given.version,
    encoding: knownEncoding(given.encoding ?? declared.encoding ?? 'UTF-8'),
    'omit-xml-declaration': given.omitXmlDeclaration,
    standalone: given.standalone,
    'doctype-public': given.doctypePublic,
    'doctype-system': given.doctypeSystem,
    'cdata-section-elements': given.cdataSectionElements?.map(bracedName),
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
    const settings = settingsOf((name) =>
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
