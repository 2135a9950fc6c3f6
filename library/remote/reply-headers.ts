import type { IncomingHttpHeaders } from 'node:http';
import { parse } from 'content-type';
import type { Resource } from '../../engine/host.js';

type Headers = Readonly<Record<string, IncomingHttpHeaders[string]>>;

/** A header that is a list. */
export function listHeader(headers: Headers, name: string): string {
  return [headers[name] ?? []].flat().join(', ');
}

/** A header that should come once. Where a server and its proxy have each added it, the first counts. */
export function singleHeader(headers: Headers, name: string): string | undefined {
  return [headers[name]].flat()[0] || undefined;
}

/** As in browsers (Fetch, "extract a MIME type"): the last valid type counts, with a charset given for it earlier. */
export function contentTypeOf(headers: Headers): Pick<Resource, 'mediaType' | 'charset'> {
  const text = listHeader(headers, 'content-type');
  let mediaType: string | undefined;
  let charset: string | undefined;
  for (let start = 0; start < text.length; ) {
    const { type, parameters, index } = parse(text, { comma: true, start });
    start = index + 1;
    if (!/^[^\s/]+\/[^\s/]+$/.test(type) || type === '*/*') continue;
    charset = parameters.charset || (type === mediaType ? charset : undefined);
    mediaType = type;
  }
  return { mediaType, charset };
}
