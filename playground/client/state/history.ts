import type { Sample } from '../../sample.js';
import { element, make, toast } from '../dom.js';
import { isLink, workspaceOfFragment } from './link.js';
import { earlier, keep, restore, type Saved, save } from './storage.js';
import { type Workspace, workspaceOfSample } from './workspace.js';

export interface WorkspaceHolder {
  get(): Workspace;
  set(workspace: Workspace): void;
  /** Called before a link's workspace is set. */
  distrust(): void;
}

/** Saves the workspace as it changes, and replaces it by an example or a link without losing any edits. */
export class History {
  private isEdited = false;
  private isStarted = false;
  private hasWarned = false;
  private choices: Saved[] = [];
  private readonly chooser = element<HTMLSelectElement>('sample');

  constructor(
    private readonly holder: WorkspaceHolder,
    private readonly samples: readonly Sample[],
  ) {}

  async start(): Promise<void> {
    const saved = restore() ?? unedited(workspaceOfSample(this.samples[0]));
    this.load(saved);
    this.isStarted = true;
    this.chooser.onchange = () => this.replace(this.choices[this.chooser.selectedIndex - 1]);
    window.addEventListener('hashchange', () => this.followLink());
    window.addEventListener('pagehide', () => this.save());
    await this.followLink();
  }

  noteEdit(): void {
    this.isEdited = true;
  }

  save(): void {
    if (!this.isStarted || save(this.current()) || this.hasWarned) return;
    this.hasWarned = true;
    toast('This browser has no room to keep these files, so they will not survive a reload.');
  }

  /** Keeps the edits that something is about to overwrite. Returns what brings them back, if there were any. */
  checkpoint(): { label: string; run(): void } | undefined {
    if (!this.isEdited) return undefined;
    const saved = this.current();
    keep(saved);
    this.listChoices();
    return { label: 'Undo', run: () => this.replace(saved) };
  }

  private current(): Saved {
    return { workspace: this.holder.get(), isEdited: this.isEdited, time: Date.now() };
  }

  private load({ workspace, isEdited }: Saved): void {
    this.isEdited = isEdited;
    this.holder.set(workspace);
    this.listChoices();
  }

  private replace(saved: Saved): void {
    const undo = this.checkpoint();
    this.load(saved);
    if (undo !== undefined) toast('Your edits are kept under Examples.', undo);
  }

  private async followLink(): Promise<void> {
    const { hash } = location;
    if (!isLink(hash)) return;
    try {
      const workspace = await workspaceOfFragment(hash);
      this.holder.distrust();
      this.replace(unedited(workspace));
    } catch (error) {
      toast(`This link cannot be opened: ${(error as Error).message}.`);
    }
    // A reload would otherwise open the link again, over the edits that follow.
    history.replaceState(null, '', location.href.split('#')[0]);
  }

  private listChoices(): void {
    const kept = earlier();
    const titleOf = ({ workspace, time }: Saved): string =>
      `${workspace.stylesheets[0].name}, ${new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}`;
    this.choices = [...this.samples.map((sample) => unedited(workspaceOfSample(sample))), ...kept];
    this.chooser.replaceChildren(
      make('option', { hidden: true, selected: true }, 'Examples'),
      ...this.samples.map(({ title }) => new Option(title)),
      ...(kept.length === 0
        ? []
        : [make('optgroup', { label: 'Your earlier edits' }, ...kept.map((each) => new Option(titleOf(each))))]),
    );
  }
}

const unedited = (workspace: Workspace): Saved => ({ workspace, isEdited: false, time: 0 });
