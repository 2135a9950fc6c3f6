import { type Dispatcher, request } from 'undici';
import { DEFAULT_LIMITS, limitExceeded, type Resource, XsltError } from '../../engine/host.js';
import { abortError } from '../base/abort.js';
import { DECODERS, readExpanded } from '../base/expand.js';
import { systemReason } from '../base/system-error.js';
import { unescaped, withoutCredentials } from '../files/uris.js';
import { PrivateAddress } from './addresses.js';
import { addressesAllowedFor, refusal } from './allow-list.js';
import { spend } from './allowance.js';
import { wasLostOnReuse } from './connections.js';
import { dispatcherFor, type Route } from './dispatchers.js';
import { FetchFault, fetchFailed, retryDelay, statusFault } from './fetch-failure.js';
import type { OriginSettings, RemoteRequest } from './remote-types.js';
import { contentTypeOf, listHeader, singleHeader } from './reply-headers.js';

const MAXIMUM_REDIRECTS = 10;
const LONGEST_TIMER = 2 ** 30;
const REDIRECTS = [301, 302, 303, 307, 308];
const DEFAULT_HEADERS = {
  accept: 'application/xml, text/xml, */*;q=0.8',
  'accept-encoding': 'gzip, br',
  'user-agent': 'xsltkit',
};

/** What identifies the version of a copy. It holds only for the URI that the copy came from. */
export interface Validators {
  readonly uri: string;
  readonly etag?: string;
  readonly lastModified?: string;
}

export interface Download extends Resource, Validators {
  /** The origin confirmed the copy, and `bytes` is empty. */
  readonly unchanged: boolean;
  readonly noStore: boolean;
}

export interface DownloadSettings {
  readonly timeout: number;
  readonly origins: ReadonlyMap<string, OriginSettings>;
}

type Response = Dispatcher.ResponseData;

const header = ({ headers }: Response, name: string): string | undefined => singleHeader(headers, name);

function headersOf({ headers = {}, username, password = '' }: OriginSettings = {}): Record<string, string> {
  const entries = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
  if (username) entries.push(['authorization', `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`]);
  return Object.fromEntries(entries);
}

/** A validator beyond ASCII cannot be sent back as it came, so it is left out. */
function conditions({ etag = '', lastModified = '' }: Validators): Record<string, string> {
  const all = Object.entries({ 'if-none-match': etag, 'if-modified-since': lastModified });
  return Object.fromEntries(all.filter(([, value]) => /^[ -~]+$/.test(value)));
}

/** The size is counted after expansion, as the bytes come. */
async function readBody(response: Response, url: URL, { maximumBytes, allowance }: RemoteRequest): Promise<Uint8Array> {
  const tooLarge = () =>
    limitExceeded('inputBytes', { ...DEFAULT_LIMITS, inputBytes: maximumBytes }, { uri: url.href });
  const coding = listHeader(response.headers, 'content-encoding').toLowerCase() || 'identity';
  const decoder = DECODERS.get(coding);
  if (decoder === undefined && coding !== 'identity')
    throw new FetchFault(`the content coding ${coding} is not supported`);
  if (Number(header(response, 'content-length')) > maximumBytes) throw tooLarge();
  const content = await readExpanded(
    response.body,
    decoder,
    maximumBytes,
    allowance && ((bytes) => spend(allowance, bytes, url.href)),
  );
  if (content === undefined) throw tooLarge();
  return content;
}

async function toDownload(response: Response, url: URL, asked: RemoteRequest): Promise<Download> {
  const unchanged = response.statusCode === 304;
  return {
    uri: url.href,
    bytes: unchanged ? new Uint8Array() : await readBody(response, url, asked),
    ...contentTypeOf(response.headers),
    etag: header(response, 'etag'),
    lastModified: header(response, 'last-modified'),
    unchanged,
    noStore: /(^|,)\s*no-store\s*(,|$)/i.test(listHeader(response.headers, 'cache-control')),
  };
}

function bare(location: URL): URL {
  const url = new URL(withoutCredentials(location.href));
  url.hash = '';
  return url;
}

/** A server may close an idle connection just as it is reused. A GET is then made again (RFC 9112, section 9.3.1). */
async function get(url: URL, route: Route, headers: Record<string, string>, signal: AbortSignal): Promise<Response> {
  try {
    return await request(url, { dispatcher: await dispatcherFor(url, route), headers, signal, reset: route.isFresh });
  } catch (error) {
    if (signal.aborted || route.isFresh || !wasLostOnReuse(error)) throw error;
    return get(url, { ...route, isFresh: true }, headers, signal);
  }
}

/** One GET, with its redirects. Each hop must be allowed. */
export async function download(asked: RemoteRequest, settings: DownloadSettings, copy?: Validators): Promise<Download> {
  const given = new URL(asked.url);
  let url = bare(given);
  let own = headersOf({
    headers: asked.headers,
    username: unescaped(given.username),
    password: unescaped(given.password),
  });
  const timeout = Math.min(Math.ceil(settings.timeout), LONGEST_TIMER);
  if (asked.signal?.aborted) throw abortError(asked.signal);
  const late = AbortSignal.timeout(timeout);
  const signal = asked.signal === undefined ? late : AbortSignal.any([late, asked.signal]);
  try {
    for (let redirects = 0; redirects <= MAXIMUM_REDIRECTS; redirects++) {
      const route = { addresses: addressesAllowedFor(url, asked.allowed), timeout, isFresh: false };
      const conditional = copy?.uri === url.href ? conditions(copy) : undefined;
      const headers = { ...DEFAULT_HEADERS, ...headersOf(settings.origins.get(url.origin)), ...own, ...conditional };
      const response = await untilAborted(get(url, route, headers, signal), signal);
      try {
        const { statusCode } = response;
        const whole = statusCode === 200 || statusCode === 203 || (statusCode === 304 && conditional !== undefined);
        if (whole) return await toDownload(response, url, asked);
        const location = header(response, 'location');
        if (!REDIRECTS.includes(statusCode) || !location) {
          throw statusFault(statusCode, retryDelay(header(response, 'retry-after'), header(response, 'date')));
        }
        url = bare(new URL(location, url));
        if (url.origin !== given.origin) own = {};
      } finally {
        response.body.on('error', () => {}).destroy();
      }
    }
    throw new FetchFault(`it redirects more than ${MAXIMUM_REDIRECTS} times`);
  } catch (error) {
    if (error instanceof XsltError) throw error;
    if (error instanceof PrivateAddress) throw refusal(url, 'it is not at a public address, so * does not cover it');
    if (asked.signal?.aborted) throw abortError(asked.signal);
    const reason = late.aborted ? `no whole answer came within ${settings.timeout} ms` : systemReason(error);
    throw fetchFailed(bare(given).href, reason, signal.aborted ? signal.reason : error);
  }
}

/** undici notices a signal only once it has a connection. */
function untilAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
