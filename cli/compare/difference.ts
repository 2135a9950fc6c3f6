import { createTwoFilesPatch } from 'diff';
import { quietly } from '../../library/base/system-error.js';
import { decodeResult } from '../../library/run/decode.js';
import type { Host } from '../../library/run/host.js';
import type { Attempt } from './contenders.js';

const MOST_LINES = 40;
const WIDEST_LINE = 200;
const PATIENCE_MILLISECONDS = 5000;

export interface Comparison {
  readonly verdict: 'same bytes' | 'same content' | 'different';
  /** A unified diff. */
  readonly difference?: string;
}

function textOf({ text, bytes = new Uint8Array() }: Attempt, reference: Attempt): string {
  return text ?? quietly(() => decodeResult(bytes, reference.encoding ?? 'UTF-8')) ?? Buffer.from(bytes).toString();
}

/** Markup is parsed and written again, a tag on each line, so that neither its spelling nor its indentation counts. */
async function contentOf(text: string, method: string | undefined, host: Host): Promise<string> {
  if (method === 'text') return text;
  const format = method === 'html' ? 'html' : 'xml';
  const markup = await host.convert({ text, format }).then(
    ({ bytes }) => decodeResult(bytes, 'UTF-8'),
    () => text.replace(/^<\?xml[^>]*>/, ''),
  );
  return `${markup.trim().replace(/>\s*</g, '>\n<')}\n`;
}

function unifiedDiff(names: [string, string], theirs: string, ours: string): string {
  const patch = createTwoFilesPatch(...names, theirs, ours, '', '', { context: 2, timeout: PATIENCE_MILLISECONDS });
  if (patch === undefined) return 'The results have too little in common for a diff.';
  const lines = patch.trimEnd().split('\n').slice(1);
  const shown = lines
    .slice(0, MOST_LINES)
    .map((line) => (line.length > WIDEST_LINE ? `${line.slice(0, WIDEST_LINE)}…` : line));
  return [...shown, ...(lines.length > MOST_LINES ? [`… and ${lines.length - MOST_LINES} more lines`] : [])].join('\n');
}

/** Both must have succeeded. */
export async function compareResults(reference: Attempt, other: Attempt, parent: Host): Promise<Comparison> {
  if (Buffer.compare(reference.bytes as Uint8Array, other.bytes as Uint8Array) === 0) return { verdict: 'same bytes' };
  const host = parent.with({
    output: { method: 'xml', encoding: 'UTF-8', omitXmlDeclaration: true },
    parse: { skipExternalDtd: true },
    access: { network: false },
    sourceEncoding: undefined,
    onMessage() {},
  });
  const [theirs, ours] = await Promise.all(
    [reference, other].map((attempt) => contentOf(textOf(attempt, reference), reference.method, host)),
  );
  if (theirs === ours) return { verdict: 'same content' };
  return { verdict: 'different', difference: unifiedDiff([reference.name, other.name], theirs, ours) };
}
