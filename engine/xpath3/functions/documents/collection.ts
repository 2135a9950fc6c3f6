import { shown } from '../../../base/characters.js';
import { type Members, membersOf, readerOf } from '../../../core/documents/collections.js';
import { askForAll } from '../../../core/documents/document-root.js';
import { isCatchable, raise } from '../../../xdm/errors.js';
import { anyUri, type Item } from '../../../xdm/items.js';
import { isUriReference } from '../../../xdm/uris.js';
import type { CallSite } from '../call-site.js';
import { jsonValue } from '../json/parse-json.js';
import { loadDocument, originOfSite, reading, remembered } from './load.js';
import { jsonText, unparsedText } from './text.js';

function membersAt(site: CallSite, href: string | undefined): Members {
  if (href === undefined) raise('FODC0002', 'there is no default collection', `name a folder: collection('parts')`);
  if (!isUriReference(href.split('?')[0])) raise('FODC0004', `"${shown(href)}" is not a valid URI`);
  const { machine } = site;
  const origin = originOfSite(site);
  const reference = { href, ...origin, purpose: 'document' } as const;
  return remembered(machine, 'members', origin, href, () =>
    reading('FODC0002', () => membersOf(reference, machine.job.environment.loader)),
  );
}

function memberAt(site: CallSite, uri: string, members: Members): Item | undefined {
  const reader = readerOf(uri, members);
  try {
    if (reader === 'json-doc') return jsonValue(site, jsonText(site, uri));
    return reader === 'doc' ? loadDocument(site, uri) : unparsedText(site, uri);
  } catch (error) {
    if (!isCatchable(error) || !['warning', 'ignore'].includes(members.onError)) throw error;
    if (members.onError === 'warning')
      site.machine.warn(`collection() leaves out ${uri}: ${error.message}`, site.data.node);
    return undefined;
  }
}

export function collection(site: CallSite, href?: string): Item[] {
  const members = membersAt(site, href);
  return remembered(site.machine, 'collection', originOfSite(site), href as string, () =>
    askForAll(members.uris, (uri) => memberAt(site, uri, members)).filter((item) => item !== undefined),
  );
}

export const uriCollection = (site: CallSite, href?: string): Item[] => membersAt(site, href).uris.map(anyUri);
