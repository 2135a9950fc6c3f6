/** Hints for text that fails as XML because it is something else. */

import { type Resource, XsltError } from '../../engine/host.js';
import { SWAPPED_HINT } from '../../engine/xslt1.js';

const HTML_START =
  /^(<!--.*?-->\s*)*<(!DOCTYPE\s+)?(html|head|body|meta|div|span|p|a|h[1-6]|ul|ol|li|table|form|img|br|script|main|nav)[\s/>]/is;

function evidentFormat({ bytes }: Resource): 'json' | 'html' | undefined {
  // Without its zeros and its byte-order mark, ASCII is the same in every encoding.
  const start = String.fromCharCode(...bytes.subarray(0, 2048).filter((byte) => byte > 0 && byte < 0x80)).trimStart();
  if (/^[[{]/.test(start)) return 'json';
  return HTML_START.test(start) && !start.includes('/XSL/Transform') ? 'html' : undefined;
}

/** Gives a parser's error the hint that the document's own format calls for. */
export function withFormatHint(error: unknown, resource: Resource, role: 'document' | 'stylesheet'): unknown {
  if (!(error instanceof XsltError) || (error.uri ?? '') !== resource.uri) return error;
  const format = error.code === 'XML_MALFORMED' || error.code === 'XML_ENCODING' ? evidentFormat(resource) : undefined;
  if (format === undefined) return error;
  const remedy =
    role === 'stylesheet'
      ? SWAPPED_HINT
      : `read it with --from ${format} (from=${format} in the service, format: '${format}' in the library)`;
  const hint = `this looks like ${format.toUpperCase()}: ${remedy}`;
  // What looks like HTML may be XML with a slip, for which the parser's hint is the right one.
  const isRedundant = error.hint === undefined || error.hint.startsWith('if this is ');
  error.hint = isRedundant ? hint : `${error.hint}; or else ${hint}`;
  return error;
}
