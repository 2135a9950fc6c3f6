import type { ServerResponse } from 'node:http';

/** Closes the connection if the visitor takes nothing of what is waiting for this long. A silent site does not count. */
export function dropStalledReader(response: ServerResponse, milliseconds: number): void {
  response.setTimeout(milliseconds, () => {
    if (response.writableLength > 0) response.destroy();
  });
}
