/** An engine's side of the talk with one script, which stands for the caller's standard streams. */

import { closeSync, constants, fchmodSync, lstatSync, openSync, readlinkSync, statfsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { DEFAULT_LIMITS } from '../../engine/host.js';
import { quietly } from '../../library/base/system-error.js';
import type { Client } from '../../library/files/client.js';
import { writeAll } from '../../library/files/descriptors.js';
import { nextSlot, report } from './control.js';
import { inputPath, piecePath, repliesPath } from './folder.js';
import { printingCode } from './script.js';

/** Each piece of output costs the script a process, so pieces are large. */
const PIECE_BYTES = 16 * 1024 * 1024;
/** Up to this size, the shell prints a piece in less time than `cat` takes to start. */
const PRINTED_BYTES = 24 * 1024;
/** A shell reads a line byte by byte, so a longer message goes as a piece. */
const LONGEST_LINES = 500;
const MOST_LINKS = 40;

const OF_THE_PROCESS = /^\/(dev\/(std(in|out|err)$|tty$|fd\/)|proc\/(thread-)?self\/)/;
const INPUT = /^\/(dev\/stdin|(dev|proc\/self)\/fd\/0)$/;
const OUTPUTS = /^\/(dev\/std(out|err)|(dev|proc\/self)\/fd\/[12])$/;

/** Whether an argument names something that only the caller's own process can open, as `<(…)` does. */
export function needsOwnProcess(argument: string): boolean {
  return OF_THE_PROCESS.test(argument) && !INPUT.test(argument) && !OUTPUTS.test(argument);
}

/** Input that is half read cannot be put back, so it goes through the folder only if the most that is allowed would fit. */
export function lacksRoomForInput(args: readonly string[], folder: string): boolean {
  if (!args.some((argument) => argument === '-' || INPUT.test(argument))) return false;
  const disk = quietly(() => statfsSync(folder));
  return disk === undefined || disk.bavail * disk.bsize < DEFAULT_LIMITS.inputBytes;
}

function meansOtherFileHere(path: string): boolean {
  let step = resolve(path);
  for (let links = 0; links < MOST_LINKS && !OF_THE_PROCESS.test(step); links++) {
    if (!quietly(() => lstatSync(step, { throwIfNoEntry: false })?.isSymbolicLink())) return false;
    step = resolve(dirname(step), readlinkSync(step));
  }
  return OF_THE_PROCESS.test(step);
}

/** Ends the engine in the middle of a call. The pool clears up, and a caller that is still there runs the ordinary way. */
function giveUp(): never {
  process.exit(1);
}

/** Whatever the caller's umask. */
function createPrivate(path: string): number {
  const descriptor = openSync(path, 'w+');
  fchmodSync(descriptor, 0o600);
  return descriptor;
}

export class Caller implements Client {
  private readonly replies: number;
  private pieces = 0;
  /** Standard output that the script has not been told of yet. */
  private output: Buffer[] = [];
  private outputBytes = 0;
  private givenBytes = 0;
  private input: number | undefined = undefined;

  /** Throws if the script has gone. */
  constructor(
    private readonly folder: string,
    private readonly slot: number,
  ) {
    this.replies = this.openReplies();
  }

  write(descriptor: 1 | 2, bytes: Uint8Array): void {
    this.orGiveUp(() => (descriptor === 1 ? this.writeOutput(bytes) : this.writeMessage(Buffer.from(bytes))));
  }

  beforeReading(file: string | number, limit: number): string | number {
    return this.orGiveUp(() => {
      this.giveOutput();
      if (typeof file === 'string' && !INPUT.test(file)) return meansOtherFileHere(file) ? giveUp() : file;
      this.input ??= this.fetchInput(limit);
      return file === 0 ? this.input : inputPath(this.folder, this.slot);
    });
  }

  beforeWriting(path: string): void {
    if (!OUTPUTS.test(path) && meansOtherFileHere(path)) giveUp();
  }

  /** A caller that has been killed must get no file, even if the pool has not noticed yet. */
  beforeCreating(temporary: string): void {
    this.orGiveUp(() => closeSync(this.openReplies()));
    report({ kind: 'temporary', path: resolve(temporary) });
  }

  /** With no exit code, the call runs the ordinary way. */
  end(exitCode: number | undefined): void {
    this.orGiveUp(() => this.giveOutput());
    if (exitCode !== undefined) quietly(() => this.reply(`x${exitCode}`));
    if (this.input !== undefined) closeSync(this.input);
    closeSync(this.replies);
  }

  private orGiveUp<T>(work: () => T): T {
    try {
      return work();
    } catch {
      return giveUp();
    }
  }

  private openReplies(): number {
    return openSync(repliesPath(this.folder, this.slot), constants.O_WRONLY | constants.O_NONBLOCK);
  }

  private reply(lines: string): void {
    writeAll(this.replies, Buffer.from(`${lines}\n`, 'latin1'));
  }

  private writePiece(bytes: Uint8Array): number {
    const descriptor = createPrivate(piecePath(this.folder, this.slot, ++this.pieces));
    writeAll(descriptor, bytes);
    closeSync(descriptor);
    return this.pieces;
  }

  private writeOutput(bytes: Uint8Array): void {
    this.output.push(Buffer.from(bytes));
    this.outputBytes += bytes.length;
    if (this.outputBytes - this.givenBytes >= PIECE_BYTES) this.giveOutput();
  }

  private giveOutput(): void {
    if (this.outputBytes === this.givenBytes) return;
    const bytes = Buffer.concat(this.output.splice(0));
    this.givenBytes = this.outputBytes;
    const order =
      bytes.length > PRINTED_BYTES ? `o${this.writePiece(bytes)}` : `p${this.writePiece(printingCode(bytes))}`;
    this.reply(`${order} ${this.givenBytes}`);
  }

  private writeMessage(bytes: Buffer): void {
    this.giveOutput();
    if (bytes.length <= LONGEST_LINES && bytes.at(-1) === 10 && !bytes.includes(0)) {
      this.reply(`m${bytes.toString('latin1', 0, bytes.length - 1).replaceAll('\n', '\nm')}`);
      return;
    }
    this.reply(`e${this.writePiece(bytes)}`);
  }

  /** One byte more than the limit shows that it is passed. */
  private fetchInput(limit: number): number {
    const input = createPrivate(inputPath(this.folder, this.slot));
    report({ kind: 'waiting' });
    this.reply(`i${Math.min(Math.floor(limit) + 1, Number.MAX_SAFE_INTEGER)}`);
    return nextSlot() === undefined ? giveUp() : input;
  }
}
