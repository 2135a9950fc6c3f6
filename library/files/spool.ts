import { closeSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { XsltError } from '../../engine/host.js';
import { quietly, systemReason } from '../base/system-error.js';
import { writeAll } from './descriptors.js';

const HELD_BYTES = 8 * 1024 * 1024;

/** Keeps pieces of text until they are wanted: the first in memory, and the rest in a temporary file. */
export class Spool {
  /** A number is the length of a piece in the file. */
  private readonly pieces: (Buffer | number)[] = [];
  private size = 0;
  private folder: string | undefined = undefined;
  private descriptor = -1;

  add(text: string): void {
    const bytes = Buffer.from(text);
    this.size += bytes.length;
    if (this.size > HELD_BYTES) this.store(bytes);
    this.pieces.push(this.size > HELD_BYTES ? bytes.length : bytes);
  }

  *[Symbol.iterator](): Generator<string> {
    let position = 0;
    for (const piece of this.pieces) {
      const bytes = typeof piece === 'number' ? Buffer.allocUnsafe(piece) : piece;
      if (typeof piece === 'number') position += readSync(this.descriptor, bytes, 0, piece, position);
      yield bytes.toString();
    }
  }

  close(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor);
    this.removeFolder();
  }

  private store(bytes: Buffer): void {
    try {
      if (this.folder === undefined) {
        this.folder = mkdtempSync(join(tmpdir(), 'xsltkit-'));
        this.descriptor = openSync(join(this.folder, 'spool'), 'w+');
        // Where an open file can lose its name, even a run that is killed leaves nothing behind.
        this.removeFolder();
      }
      writeAll(this.descriptor, bytes);
    } catch (cause) {
      const message = `cannot write a temporary file in ${tmpdir()}: ${systemReason(cause)}`;
      throw new XsltError('WRITE_FAILED', message, { cause, hint: 'set TMPDIR to a folder with room for the result' });
    }
  }

  private removeFolder(): void {
    const { folder } = this;
    if (folder !== undefined) quietly(() => rmSync(folder, { recursive: true, force: true }));
  }
}
