import type { IncomingMessage } from 'node:http';
import proxyAddress from '@fastify/proxy-addr';
import { invalidArgument } from '../../library/base/errors.js';
import { firstOf } from '../http/header-lists.js';

/** Other ways in which a client could tell the origin a false address, host or path. */
const CLAIMS = /^(forwarded|x-real-ip|x-forwarded-.*)$/;

type Trust = (address: string, hop: number) => boolean;

export function trustIn(list: string | undefined): Trust {
  try {
    return list === undefined ? () => false : proxyAddress.compile(list.split(',').map((each) => each.trim()));
  } catch (error) {
    throw invalidArgument(`--trust-proxy: ${(error as Error).message}`);
  }
}

/** Gives a request true X-Forwarded headers and a target that is a path, and returns the visitor's address. */
export function identify(request: IncomingMessage, trust: Trust): string {
  const { headers, socket, url = '/' } = request;
  const peer = socket.remoteAddress ?? '';
  const isTrusted = trust(peer, 0);
  const address = isTrusted ? proxyAddress(request, trust) : peer;
  if (!isTrusted) for (const name in headers) if (CLAIMS.test(name)) delete headers[name];
  // A whole URL as the target makes no open proxy: only its path counts.
  if (!url.startsWith('/')) request.url = `/${url.replace(/^[a-z]+:\/\/[^/?]*\/?/i, '')}`;
  headers['x-forwarded-for'] = headers['x-forwarded-for'] ? `${headers['x-forwarded-for']}, ${peer}` : peer;
  headers['x-forwarded-proto'] = firstOf(headers['x-forwarded-proto']) === 'https' ? 'https' : 'http';
  headers['x-forwarded-host'] = firstOf(headers['x-forwarded-host']) ?? headers.host ?? `localhost:${socket.localPort}`;
  return address;
}
