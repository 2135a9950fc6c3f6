/**
 * Hands announced slots to the pool, and makes them free again. This process holds each slot's FIFO open for writing
 * until the call has ended, however it ends, so a script that reads to the end never waits for a process that is dead.
 */
import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, unlinkSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { quietly, systemCode } from '../../library/base/system-error.js';
import { announcementsPath, callPath, inputPath, piecePath, repliesPath, SLOTS } from './folder.js';
import { onLines } from './lines.js';
import { Pool } from './pool.js';

/** How soon a caller that was killed is noticed. */
const SWEEP_MILLISECONDS = 50;

const { O_RDONLY, O_RDWR, O_WRONLY, O_NONBLOCK } = constants;

const remove = (path: string): boolean => quietly(() => unlinkSync(path) ?? true) ?? false;

export class Slots {
  readonly pool: Pool;
  private readonly writers = new Map<number, number>();
  /** Those that have been announced, and are not free again yet. */
  private readonly taken = new Set<number>();
  private announcements: Socket | undefined = undefined;
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MILLISECONDS);

  constructor(private readonly folder: string) {
    this.pool = new Pool(folder, (slot) => this.hangUp(slot));
  }

  /** Where FIFOs cannot be made, the script finds none, and every call runs the ordinary way. */
  open(mkfifo: string): void {
    const { folder } = this;
    const slots = [...Array(SLOTS).keys()];
    const paths = [...slots.map((slot) => repliesPath(folder, slot)), announcementsPath(folder)];
    if (spawnSync(mkfifo, ['-m', '600', ...paths], { stdio: 'ignore' }).status !== 0) {
      remove(announcementsPath(folder));
      return;
    }
    for (const slot of slots) this.hold(slot);
    const fd = openSync(announcementsPath(folder), O_RDWR | O_NONBLOCK);
    this.announcements = new Socket({ fd, readable: true, writable: false });
    onLines(this.announcements, (line) => this.announce(Number(line)));
  }

  /** Calls that are still under way end with `exitCode`, or without one go on the ordinary way. */
  async close(exitCode: number | undefined): Promise<void> {
    clearInterval(this.sweeper);
    this.announcements?.destroy();
    remove(announcementsPath(this.folder));
    for (const writer of exitCode === undefined ? [] : this.writers.values()) {
      quietly(() => writeSync(writer, `x${exitCode}\n`));
    }
    await this.pool.close();
    for (const slot of this.writers.keys()) this.hangUp(slot);
  }

  private announce(slot: number): void {
    if (!this.writers.has(slot)) return;
    this.taken.add(slot);
    this.pool.announce(slot);
    this.sweep();
  }

  /** A FIFO can be opened for writing only while it has a reader. */
  private hold(slot: number): void {
    quietly(() => {
      const reader = openSync(repliesPath(this.folder, slot), O_RDONLY | O_NONBLOCK);
      this.writers.set(slot, this.openWriter(slot));
      closeSync(reader);
    });
  }

  private openWriter(slot: number): number {
    return openSync(repliesPath(this.folder, slot), O_WRONLY | O_NONBLOCK);
  }

  private hangUp(slot: number): void {
    const writer = this.writers.get(slot);
    if (writer !== undefined) closeSync(writer);
    this.writers.delete(slot);
  }

  private hasCaller(slot: number): boolean {
    try {
      closeSync(this.openWriter(slot));
      return true;
    } catch (error) {
      return systemCode(error) !== 'ENXIO';
    }
  }

  private sweep(): void {
    for (const slot of this.taken) {
      if (this.hasCaller(slot)) continue;
      if (this.writers.has(slot)) this.pool.cancel(slot);
      else this.free(slot);
    }
  }

  private free(slot: number): void {
    const { folder } = this;
    this.taken.delete(slot);
    for (let piece = 1; remove(piecePath(folder, slot, piece)); ) piece++;
    remove(inputPath(folder, slot));
    this.hold(slot);
    remove(callPath(folder, slot));
  }
}
