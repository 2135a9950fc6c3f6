import type { Readable } from 'node:stream';

/** Calls `take` with each whole line. A stream that fails has simply ended. */
export function onLines(stream: Readable, take: (line: string) => void): void {
  let rest = '';
  stream.on('error', () => {});
  stream.setEncoding('utf8').on('data', (text: string) => {
    const lines = (rest + text).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) take(line);
  });
}
