import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { FILLER } from './cases.js';

/** The JSON form of a request for a result of this size. */
export const filling = (megabytes: number): object => ({ source: '<a/>', stylesheet: FILLER, params: { megabytes } });

/** A client that has the head of its reply, and reads no more until it is told to. */
export interface StalledReader {
  readonly status: number;
  /** Reads what is left, and gives the size of what arrived. */
  finish(): Promise<number>;
  leave(): void;
}

/** Asks on a connection of its own, with POST if there is a body. */
export async function stall(url: string, body?: object): Promise<StalledReader> {
  const headers = body && { 'content-type': 'application/json' };
  const asking = request(url, { method: body ? 'POST' : 'GET', headers, agent: false });
  asking.setHeader('connection', 'keep-alive').on('error', () => {});
  const [response] = (await once(asking.end(body && JSON.stringify(body)), 'response')) as [IncomingMessage];
  const closed = new Promise((resolve) => response.on('error', () => {}).once('close', resolve));
  async function finish(): Promise<number> {
    let size = 0;
    response.on('data', ({ length }) => {
      size += length;
    });
    await closed;
    asking.destroy();
    return size;
  }
  return { status: response.statusCode as number, finish, leave: () => asking.destroy() };
}
