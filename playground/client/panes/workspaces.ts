import { isEditable, type Workspace, withoutFile, withRestored } from '../../workspace/workspace.js';
import { counted, element, make, toast } from '../dom.js';
import { type Entry, list } from '../state/database.js';
import type { Session } from '../state/session.js';
import type { Place } from '../state/web-storage.js';
import type { Files } from './files.js';

const dateOf = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function row(label: string, remark: string, onclick: (() => void) | undefined, ...more: HTMLElement[]): HTMLElement {
  const text = [make('span', {}, label), make('small', {}, remark)];
  return make(
    'li',
    {},
    make('button', { type: 'button', className: 'row', onclick, disabled: !onclick }, ...text),
    ...more,
  );
}

const bin = (title: string, onclick: () => void): HTMLElement =>
  make('button', { type: 'button', className: 'plain icon bin', title, ariaLabel: title, onclick });

/** The workspace's name and whether it is saved, and the dialog with its files, the other workspaces and the examples. */
export class Workspaces {
  private readonly dialog = element<HTMLDialogElement>('workspaces');
  private readonly name = element<HTMLInputElement>('workspace-name');

  constructor(
    private readonly session: Session,
    private readonly files: Files,
  ) {
    element('workspace').onclick = async () => {
      await this.fill();
      this.dialog.showModal();
    };
    element('workspaces-close').onclick = () => this.dialog.close();
    this.name.onchange = () => session.edit({ ...session.workspace, name: this.name.value.trim() || 'Untitled' });
    element('workspace-copy').onclick = () => {
      this.dialog.close();
      session.create({ ...session.workspace, removed: [] });
    };
    element('examples').replaceChildren(...session.examples.map(({ name }) => row(name, '', () => this.open(name))));
  }

  draw(): void {
    const { workspace, state } = this.session;
    const { entry, isSaved, failure } = state;
    element('workspace-label').textContent = workspace.name;
    element('saved').textContent = failure ? 'Not saved' : !isSaved ? 'Saving…' : entry ? 'Saved in this browser' : '';
    element('unsaved').hidden = failure === undefined;
    element('unsaved-why').textContent =
      failure?.name === 'QuotaExceededError' ? 'it has no room' : `${failure?.message}`;
    if (this.dialog.open && isSaved) this.fill();
  }

  private async fill(): Promise<void> {
    const entries = await list().catch(() => []);
    const { workspace } = this.session;
    if (document.activeElement !== this.name) this.name.value = workspace.name;
    element('stored').replaceChildren(...entries.map((entry) => this.storedRow(entry)));
    element('all-files').replaceChildren(...workspace.files.map((file) => this.fileRow(file)));
    element('removed').replaceChildren(...workspace.removed.map((file) => this.removedRow(file)));
  }

  private edit(change: (workspace: Workspace) => Workspace): void {
    this.session.edit(change(this.session.workspace));
    this.fill();
  }

  private open(place: Place): void {
    this.dialog.close();
    this.session.open(place).catch((error) => toast(`This workspace cannot be opened: ${error.message}.`));
  }

  private storedRow({ id, name, time, fileCount }: Entry): HTMLElement {
    const discard = async (): Promise<void> => {
      if (!confirm(`Delete the workspace “${name}” and its files from this browser?`)) return;
      await this.session.delete(id).catch((error) => toast(`It could not be deleted: ${error.message}`));
      this.fill();
    };
    const item = row(
      name,
      `${counted(fileCount, 'file')} · ${dateOf(time)}`,
      () => this.open(id),
      bin(`Delete ${name}`, discard),
    );
    item.ariaCurrent = `${id === this.session.state.entry?.id}`;
    return item;
  }

  private fileRow(file: Workspace['files'][number]): HTMLElement {
    const { name } = file;
    const remove = bin(`Remove ${name}`, () => this.edit((workspace) => withoutFile(workspace, name)));
    const show = (): void => {
      this.dialog.close();
      const open = this.files.named(name);
      if (open !== undefined) this.files.goTo(open, 0);
    };
    return isEditable(file) ? row(name, '', show, remove) : row(name, 'not text', undefined, remove);
  }

  private removedRow(file: Workspace['removed'][number]): HTMLElement {
    const discard = (): void => {
      if (!confirm(`Delete this version of ${file.name} for good?`)) return;
      this.edit((workspace) => ({ ...workspace, removed: workspace.removed.filter((each) => each !== file) }));
    };
    const restore = (): void => this.edit((workspace) => withRestored(workspace, file));
    return row(`Restore ${file.name}`, dateOf(file.time), restore, bin(`Delete this version of ${file.name}`, discard));
  }
}
