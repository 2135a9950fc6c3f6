import type { Workspace } from '../../workspace/workspace.js';
import { type Entry, type Saving, save } from './database.js';

/** So that a large workspace does not slow typing, a save waits for as long as the last one took, up to this. */
const LONGEST_PAUSE = 1000;

/** One workspace in this tab. Each change is saved at once, and nothing is written without a change. */
export class Draft {
  /** Why the last save failed. */
  failure: Error | undefined;
  private kept: Workspace;
  private saving: Promise<void> | undefined;
  private pause = 0;
  private readonly writer = Math.random();
  private serial = 0;

  /** `entry` is absent until the first change of an example or a link. `onSave` follows every attempt. */
  constructor(
    public workspace: Workspace,
    public entry: Entry | undefined,
    private readonly onSave: (draft: Draft, earlier: Entry | undefined) => void,
  ) {
    this.kept = workspace;
  }

  get isSaved(): boolean {
    return this.workspace === this.kept;
  }

  get latest(): Saving {
    return { workspace: this.workspace, earlier: this.entry, writer: this.writer, serial: this.serial };
  }

  change(workspace: Workspace): void {
    this.serial++;
    this.workspace = workspace;
    this.settle();
  }

  /** Ends when all is saved, or a save has failed. */
  async settle(): Promise<void> {
    if (!this.isSaved) this.saving ??= this.saveAll();
    await this.saving;
  }

  private async saveAll(): Promise<void> {
    do {
      await new Promise((resolve) => (this.pause > 50 ? setTimeout(resolve, this.pause) : resolve(0)));
      const { latest } = this;
      const started = performance.now();
      try {
        this.entry = await save(latest);
        this.failure = undefined;
        this.noteKept(latest.workspace, this.entry.name);
      } catch (error) {
        this.failure = error as Error;
      }
      this.pause = Math.min(LONGEST_PAUSE, performance.now() - started);
      this.onSave(this, latest.earlier);
    } while (!this.isSaved && this.failure === undefined);
    this.saving = undefined;
  }

  /** It may have been kept under another name. */
  private noteKept(workspace: Workspace, name: string): void {
    const isLatest = workspace === this.workspace;
    if (this.workspace.name === workspace.name) this.workspace = { ...this.workspace, name };
    this.kept = isLatest ? this.workspace : workspace;
  }
}
