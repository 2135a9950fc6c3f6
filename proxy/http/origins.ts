import type { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { firstOf } from './header-lists.js';

/** The origin that the visitor asked for. X-Forwarded headers count unless whoever sent them is not trusted. */
export function originOf({ headers, socket }: IncomingMessage, isTrusted = true): string {
  const forwarded = isTrusted ? headers : {};
  const isSecure = (socket as TLSSocket).encrypted || firstOf(forwarded['x-forwarded-proto']) === 'https';
  const host = firstOf(forwarded['x-forwarded-host']) ?? headers.host ?? headers[':authority'] ?? 'localhost';
  return `${isSecure ? 'https' : 'http'}://${host}`;
}
