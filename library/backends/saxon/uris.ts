import type { Reference } from '../../../engine/host.js';
import type { ParsedDocument } from '../foreign/documents.js';

/** saxon-js needs an absolute base URI, so a document that has none is given this one. */
export const NOWHERE = 'xsltkit-unnamed:/';
export const UNNAMED_MODULE = `${NOWHERE}(stylesheet)`;

export function moduleUri({ uri }: ParsedDocument): string {
  return uri || UNNAMED_MODULE;
}

export function withoutPlaceholders(text: string): string {
  return text.replaceAll(NOWHERE, '');
}

/** The reference for a URI that saxon-js has already resolved. It cannot say which module asks, so all of them do. */
export function referenceTo(uri: string, modules: readonly ParsedDocument[], purpose: Reference['purpose']): Reference {
  return { href: withoutPlaceholders(uri), base: '', referrers: modules.map((module) => module.uri), purpose };
}
