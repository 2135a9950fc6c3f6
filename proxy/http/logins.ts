/**
 * NTLM and Negotiate authenticate a connection and not a request (RFC 4559, section 6). Later requests on it carry
 * nothing that tells of the visitor, so the connection itself is the credential.
 */
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';

export interface Login {
  readonly id: number;
  /** The visitor's connection. The login ends with it. */
  readonly socket: Socket;
}

const logins = new WeakMap<object, Login>();
let count = 0;

export const isHandshake = (authorization: string | undefined): boolean =>
  authorization !== undefined && /^(ntlm|negotiate|kerberos)\b/i.test(authorization);

/** That of the request's connection, once any request on it has begun such a handshake. */
export function loginOf({ socket, headers }: IncomingMessage): Login | undefined {
  if (!logins.has(socket) && isHandshake(headers.authorization)) logins.set(socket, { id: ++count, socket });
  return logins.get(socket);
}

/** For a connection in memory that speaks for the visitor. */
export function lendLogin(login: Login, socket: object): void {
  logins.set(socket, login);
}
