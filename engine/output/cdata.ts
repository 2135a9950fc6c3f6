import { latin1Text } from '#platform';
import type { OutputBuffer } from './buffer.js';
import type { Escapers } from './dialect.js';

const OPEN = '<![CDATA[';
const CLOSE = ']]>';

function endsWith(buffer: OutputBuffer, text: string): boolean {
  return buffer.at >= text.length && latin1Text(buffer.bytes, buffer.at - text.length, buffer.at) === text;
}

/**
 * Writes text as CDATA sections, with references between them for the characters that cannot stand in one.
 * `continues` says that the buffer ends with what the last call wrote, so that its section can be opened again.
 */
export function writeCdata(buffer: OutputBuffer, escapers: Escapers, text: string, continues: boolean): void {
  let isOpen = continues && endsWith(buffer, CLOSE);
  if (isOpen) buffer.at -= CLOSE.length;
  const write = (part: string): boolean => {
    const { at } = buffer;
    if (!isOpen) buffer.ascii(OPEN);
    else if (part[0] === '>' && endsWith(buffer, ']]')) buffer.ascii(CLOSE + OPEN);
    const isWritten = escapers.cdata.string(buffer, part);
    if (isWritten) isOpen = true;
    else buffer.at = at;
    return isWritten;
  };
  for (const part of text.split(/(?=>)/)) {
    if (write(part)) continue;
    for (const character of part) {
      if (write(character)) continue;
      if (isOpen) buffer.ascii(CLOSE);
      isOpen = false;
      escapers.text.string(buffer, character);
    }
  }
  if (isOpen) buffer.ascii(CLOSE);
}
