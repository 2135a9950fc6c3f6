import { fail } from '../../base/errors.js';
import type { OutputSettings } from '../../output/output.js';
import type { Scope } from '../../tree/scope.js';
import { requireName } from '../values/qualified-names.js';
import { tokensOf } from '../values/strings.js';

const TEXTS = {
  version: 'version',
  encoding: 'encoding',
  'doctype-public': 'doctypePublic',
  'doctype-system': 'doctypeSystem',
  'media-type': 'mediaType',
} as const;
const SWITCHES = { 'omit-xml-declaration': 'omitXmlDeclaration', standalone: 'standalone', indent: 'indent' } as const;
const METHODS = ['xml', 'html', 'xhtml', 'text'] as const;

export const OUTPUT_ATTRIBUTES: readonly string[] = [
  'method',
  'cdata-section-elements',
  ...Object.keys(TEXTS),
  ...Object.keys(SWITCHES),
];

/** Applies one of `OUTPUT_ATTRIBUTES`. A method with a prefix is someone else's, and is written as XML. */
export function applyOutputAttribute(settings: OutputSettings, name: string, value: string, scope: Scope): void {
  const word = value.trim();
  if (name in TEXTS) settings[TEXTS[name as keyof typeof TEXTS]] = value;
  else if (name in SWITCHES) {
    if (word !== 'yes' && word !== 'no') fail('STYLESHEET_INVALID', `${name} must be "yes" or "no", not "${value}"`);
    settings[SWITCHES[name as keyof typeof SWITCHES]] = word === 'yes';
  } else if (name === 'method') {
    const method = METHODS.find((known) => known === word) ?? (word.includes(':') ? 'xml' : undefined);
    settings.method =
      method ?? fail('STYLESHEET_INVALID', `there is no output method "${value}"`, 'use xml, html or text');
  } else {
    const names = tokensOf(value).map((written) => requireName(written, scope, true));
    settings.cdataSectionElements = [...(settings.cdataSectionElements ?? []), ...names];
  }
}
