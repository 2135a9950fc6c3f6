import { isUtf8 } from 'node:buffer';
import busboy from '@fastify/busboy';
import { parse } from 'content-type';
import { badRequest, overLimit, Refusal } from '../base/problem.js';

/** A part with its bytes as they were sent: a form parser would decode a field, and spoil XML in a legacy encoding. */
export interface Part {
  readonly field: string;
  readonly filename: string | undefined;
  readonly mediaType: string | undefined;
  readonly charset: string | undefined;
  readonly bytes: Buffer;
}

type Headers = Partial<Record<string, string[]>>;

/** Browsers and curl send names in UTF-8, and escape only the quote and line ends. */
function nameOf(parameters: Record<string, string>, key: string): string | undefined {
  const extended = /^utf-8'[^']*'(.*)$/i.exec(parameters[`${key}*`] ?? '')?.[1];
  const escapes = extended === undefined ? /%(22|0A|0D)/g : /%([0-9a-f]{2})/gi;
  const plain = (extended ?? parameters[key])?.replace(escapes, (_, hex) => String.fromCharCode(Number(`0x${hex}`)));
  const bytes = Buffer.from(plain ?? '', 'latin1');
  return plain && bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function toPart(headers: Headers, content: Buffer): Part {
  const { parameters } = parse(headers['content-disposition']?.[0] ?? '');
  const field = nameOf(parameters, 'name');
  if (!field) throw badRequest('a part of the multipart request has no name');
  const { type, parameters: typeParameters } = parse(headers['content-type']?.[0] ?? '');
  const isBase64 = /^base64$/i.test(headers['content-transfer-encoding']?.[0] ?? '');
  return {
    field,
    filename: nameOf(parameters, 'filename') || undefined,
    mediaType: type || undefined,
    charset: typeParameters.charset,
    bytes: isBase64 ? Buffer.from(content.toString('latin1'), 'base64') : content,
  };
}

function countOf(body: Buffer, delimiter: string, most: number): number {
  let count = 0;
  for (let at = body.indexOf(delimiter); at >= 0 && count <= most; at = body.indexOf(delimiter, at + 1)) count++;
  return count;
}

export async function partsOf(body: Buffer, boundary: string | undefined, maximum: number): Promise<Part[]> {
  if (!boundary || boundary.length > 200) throw badRequest('the multipart Content-Type names no usable boundary');
  if (countOf(body, `\r\n--${boundary}`, maximum) > maximum) {
    throw new Refusal(overLimit(413, 'maxFiles', '--max-files', 'number of parts', `${maximum}`));
  }
  const pieces: { headers: Headers; chunks: Buffer[] }[] = [];
  await new Promise((resolve, reject) => {
    const fail = () => reject(badRequest('the multipart body is cut short, or does not use its boundary'));
    const splitter = new busboy.Dicer({ boundary });
    splitter.on('part', (stream) => {
      const piece = { headers: {}, chunks: [] as Buffer[] };
      pieces.push(piece);
      stream.on('header', (headers) => {
        piece.headers = headers;
      });
      stream.on('data', (chunk: Buffer) => piece.chunks.push(chunk));
      stream.on('error', fail);
    });
    splitter.on('error', fail);
    splitter.on('finish', () => resolve(undefined));
    splitter.end(body);
  });
  return pieces.map(({ headers, chunks }) => toPart(headers, Buffer.concat(chunks)));
}
