import { checkedWorkspace } from '../../workspace/format.js';
import { isLink, workspaceOfFragment } from '../../workspace/link.js';
import type { Workspace } from '../../workspace/workspace.js';
import { debounced, toast } from '../dom.js';
import { type Entry, leavePending, list, load, remove, saveOnce, savePending } from './database.js';
import { Draft } from './draft.js';
import { lastPlace, type Place, rememberPlace, version1Edits } from './web-storage.js';

/** `link` and `other` put another workspace in the place of the last. */
export type Change = 'edit' | 'other' | 'link';

export interface SessionListener {
  onChange(change: Change): void;
  onSave(): void;
}

const PAUSE_AFTER_NEWS = 300;

/** Which workspace this tab shows. It is the one place where the page's files and settings are held. */
export class Session {
  private draft: Draft;
  /** Tells the other tabs that something was saved. */
  private readonly news = new BroadcastChannel('xsltkit');

  constructor(
    readonly examples: readonly Workspace[],
    private readonly listener: SessionListener,
  ) {
    this.draft = this.draftOf(examples[0]);
  }

  get workspace(): Workspace {
    return this.draft.workspace;
  }

  get state(): Pick<Draft, 'entry' | 'isSaved' | 'failure'> {
    return this.draft;
  }

  /** Whether it is an example that nobody has changed. */
  get isExample(): boolean {
    return this.examples.includes(this.workspace);
  }

  async start(): Promise<void> {
    await this.resume();
    if (!(await this.followLink())) this.listener.onChange('other');
    this.news.onmessage = debounced(() => this.catchUp().catch(() => {}), PAUSE_AFTER_NEWS);
    window.addEventListener('hashchange', () => this.followLink());
    for (const type of ['beforeunload', 'pagehide']) window.addEventListener(type, (event) => this.leave(event));
  }

  edit(workspace: Workspace): void {
    this.draft.change(workspace);
    this.listener.onChange('edit');
  }

  /** Makes it a new workspace. False if the person would rather stay with unsaved edits. */
  async create(workspace: Workspace): Promise<boolean> {
    if (!(await this.mayLeave())) return false;
    const draft = this.draftOf(workspace);
    draft.change({ ...workspace });
    this.show(draft);
    return true;
  }

  async open(place: Place): Promise<void> {
    if (!(await this.mayLeave())) return;
    const draft = await this.draftAt(place);
    if (draft === undefined) throw new Error('it has been deleted');
    this.show(draft);
    rememberPlace(place);
  }

  async delete(id: number): Promise<void> {
    await this.draft.settle();
    await remove(id);
    if (id !== this.draft.entry?.id) return;
    this.show(this.draftOf(this.examples[0]));
    rememberPlace(this.workspace.name);
  }

  private draftOf(workspace: Workspace, entry?: Entry): Draft {
    return new Draft(workspace, entry, (draft, earlier) => this.noteSave(draft, earlier));
  }

  private async draftAt(place: Place | undefined): Promise<Draft | undefined> {
    const example = this.examples.find(({ name }) => name === place);
    const id = typeof place === 'object' ? (await list()).find(({ writer }) => writer === place.writer)?.id : place;
    if (typeof id !== 'number') return example && this.draftOf(example);
    const found = await load(id);
    return found && this.draftOf(checkedWorkspace(found.stored), found.entry);
  }

  /** Goes back to what this tab showed. A new tab gets the workspace that was saved last. */
  private async resume(): Promise<void> {
    const edits = version1Edits();
    try {
      await savePending();
      let place = lastPlace();
      for (const { key, workspace, time, isOfThisTab } of edits) {
        const id = await saveOnce(key, workspace, time);
        if (isOfThisTab) place ??= id;
      }
      this.draft = (await this.draftAt(place)) ?? (await this.draftAt((await list())[0]?.id)) ?? this.draft;
      rememberPlace(this.draft.entry?.id ?? this.workspace.name);
    } catch (error) {
      this.draft = this.draftOf(edits[0]?.workspace ?? this.workspace);
      toast(`Your workspaces cannot be opened: ${(error as Error).message}`);
    }
  }

  /** A link stays in the address bar, and so survives a reload, until it is edited and saved. */
  private async followLink(): Promise<boolean> {
    if (!isLink(location.hash)) return false;
    try {
      const workspace = await workspaceOfFragment(location.hash);
      if (await this.mayLeave()) {
        this.draft = this.draftOf(workspace);
        this.listener.onChange('link');
        return true;
      }
    } catch (error) {
      toast(`This link cannot be opened: ${(error as Error).message}.`);
    }
    forgetLink();
    return false;
  }

  /** The browser is asked to warn too, since it may drop what a closing page writes. */
  private leave(event: Event): void {
    if (this.draft.isSaved) return;
    event.preventDefault();
    const { latest } = this.draft;
    leavePending(latest);
    rememberPlace({ writer: latest.writer });
    forgetLink();
  }

  private async mayLeave(): Promise<boolean> {
    await this.draft.settle();
    const question = `The latest changes to “${this.workspace.name}” could not be saved. Leave it, and lose them?`;
    return this.draft.isSaved || confirm(question);
  }

  private show(draft: Draft): void {
    this.draft = draft;
    forgetLink();
    this.listener.onChange('other');
  }

  private noteSave({ entry, failure }: Draft, earlier: Entry | undefined): void {
    if (entry !== undefined && failure === undefined) {
      this.news.postMessage(entry.id);
      if (entry === this.draft.entry) rememberPlace(entry.id);
      if (entry === this.draft.entry && entry.id !== earlier?.id) {
        forgetLink();
        if (earlier) toast(`Another tab changed “${earlier.name}” too, so your version is now “${entry.name}”.`);
      }
    }
    this.listener.onSave();
  }

  /** Takes over what another tab has saved, unless there are changes here. */
  private async catchUp(): Promise<void> {
    const { draft } = this;
    const { entry } = draft;
    if (entry === undefined) return;
    const listed = (await list()).find(({ id }) => id === entry.id);
    const newer = listed?.revision === entry.revision ? draft : await this.draftAt(entry.id);
    if (newer === draft || draft !== this.draft || draft.entry !== entry || !draft.isSaved) return;
    if (newer === undefined) toast(`Another tab has deleted “${entry.name}”. It is saved again if you change it.`);
    this.draft = newer ?? this.draftOf(draft.workspace);
    this.listener.onChange('edit');
  }
}

const forgetLink = (): void => history.replaceState(null, '', location.href.split('#')[0]);
