/** Files that are read as text (F&O 3.1, section 14.6.5). */
import { utf8Text } from '#platform';
import { forbiddenCharacter, shown } from '../../../base/characters.js';
import { limitExceeded } from '../../../base/limits.js';
import type { Resource } from '../../../base/resource.js';
import { raise } from '../../../xdm/errors.js';
import { isUriReference } from '../../../xdm/uris.js';
import { checkUtf8, toUtf8 } from '../../../xml/source-text.js';
import { textEncodingOf } from '../../../xml/xinclude/plain-text.js';
import { unicodeEscape } from '../../json/escapes.js';
import type { CallSite } from '../call-site.js';
import { originOfSite, reading, remembered } from './load.js';

/** The control characters that XML forbids. */
const CONTROLS = /[^\t\n\r -\uFFFF]/g;
const NAME_THE_ENCODING = `name its encoding, as in unparsed-text($uri, 'windows-1252')`;

function decoded(resource: Resource, label: string | undefined): string {
  const encoding = textEncodingOf(resource, label);
  const bytes = toUtf8(resource, encoding);
  checkUtf8({ uri: resource.uri, bytes }, encoding, NAME_THE_ENCODING);
  return utf8Text(bytes);
}

function textAt(site: CallSite, href: string, label: string | undefined): string {
  if (!isUriReference(href) || href.includes('#')) {
    raise('FOUT1170', `"${shown(href)}" is not a URI without a fragment identifier`);
  }
  const { limits, loader } = site.machine.job.environment;
  const resource = reading('FOUT1170', () => loader.load({ href, ...originOfSite(site), purpose: 'text' }));
  const text = reading('FOUT1190', () => decoded(resource, label));
  if (text.length > limits.stringLength) throw limitExceeded('stringLength', limits, { uri: resource.uri });
  return text;
}

export function unparsedText(site: CallSite, href: string, label?: string): string {
  return remembered(site.machine, `text ${JSON.stringify(label)}`, originOfSite(site), href, () => {
    const text = textAt(site, href, label);
    const at = text.search(CONTROLS);
    if (at >= 0) raise('FOUT1190', `cannot read ${shown(href)} as text: ${forbiddenCharacter(text.charCodeAt(at))}`);
    return text;
  });
}

/** For fn:json-doc(), which takes what XML forbids as if it were escaped. */
export function jsonText(site: CallSite, href: string): string {
  return remembered(site.machine, 'json', originOfSite(site), href, () =>
    textAt(site, href, undefined).replace(CONTROLS, (control) => unicodeEscape(control.charCodeAt(0))),
  );
}

export function linesOf(text: string): string[] {
  const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
  if (lines[lines.length - 1] === '') lines.pop();
  return lines;
}
