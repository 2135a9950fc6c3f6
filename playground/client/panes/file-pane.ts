import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { formatOfName } from '../../workspace/names.js';
import { type EditableFile, isEditable, mainOf, type PaneId, type Workspace } from '../../workspace/workspace.js';
import { element, make } from '../dom.js';
import { Editor } from '../editing/editor.js';
import { WRITING } from '../editing/typing.js';
import { markSelected } from './layout.js';

/** A file with a tab. A folder may have hundreds, so its editor is made when it is first needed. */
export class OpenFile {
  /** The editor, if there is one yet. */
  made: Editor | undefined;

  constructor(
    readonly pane: FilePane,
    readonly name: string,
    private text: string,
    private format: string,
  ) {}

  get editor(): Editor {
    if (this.made !== undefined) return this.made;
    const listener = EditorView.updateListener.of(({ docChanged, state }) => {
      const text = docChanged ? state.doc.toString() : this.text;
      if (text === this.text) return;
      this.text = text;
      this.pane.onEdit(this.name, text);
    });
    const holder = element(`${this.pane.id}-editors`).appendChild(make('div', { hidden: true }));
    this.made = new Editor(holder, this.name, this.text, [this.pane.extensions, WRITING, listener]);
    this.made.setFormat(this.format);
    return this.made;
  }

  /** This is no edit, and is not reported as one. */
  update(text: string, format: string): void {
    const isNew = text !== this.text;
    [this.text, this.format] = [text, format];
    if (isNew && this.made !== undefined) this.made.text = text;
    this.made?.setFormat(format);
  }

  close(): void {
    this.made?.view.dom.parentElement?.remove();
    this.made?.view.destroy();
  }
}

/** Shows the sources or the stylesheets of a workspace, with the main one first. */
export class FilePane {
  files: OpenFile[] = [];
  private shownFile: OpenFile | undefined;
  /** The names of the later steps, or of the schemas. Their tabs follow that of the main file. */
  private used: readonly string[] = [];

  constructor(
    readonly id: PaneId,
    readonly extensions: Extension,
    readonly onEdit: (name: string, text: string) => void,
  ) {}

  get shown(): OpenFile {
    return this.shownFile as OpenFile;
  }

  /** Another workspace gets new editors, so that undoing cannot bring in the text of the last. */
  draw(workspace: Workspace, isOther: boolean): void {
    const main = mainOf(workspace, this.id);
    const before = this.files;
    const known = new Map(isOther ? [] : before.map((file) => [file.name, file]));
    const opened = ({ name, text }: EditableFile): OpenFile => {
      const format = name === workspace.source ? workspace.from : formatOfName(name);
      const file = known.get(name) ?? new OpenFile(this, name, text, format);
      file.update(text, format);
      return file;
    };
    const own = workspace.files.filter(isEditable).filter(({ pane }) => pane === this.id);
    const used = this.id === 'source' ? workspace.schemas : workspace.stylesheets.slice(1);
    const rank = ({ name }: EditableFile): number => [main, ...used, name].indexOf(name);
    const isSameUse = used.join('\n') === this.used.join('\n');
    this.used = used;
    this.files = own.sort((left, right) => rank(left) - rank(right)).map(opened);
    const isSame = before.length === this.files.length && before.every((file, index) => file === this.files[index]);
    if (isSame && isSameUse) return;
    for (const file of before) if (!this.files.includes(file)) file.close();
    this.show(before[0] === this.files[0] && this.files.includes(this.shown) ? this.shown : this.files[0]);
  }

  show(shown: OpenFile): void {
    this.shownFile = shown;
    const tabs = this.files.map((file, index) => {
      const holder = (file === shown ? file.editor : file.made)?.view.dom.parentElement;
      if (holder) holder.hidden = file !== shown;
      const isMarked = index === 0 && this.files.length > 1;
      const tab = make('button', { type: 'button', role: 'tab', className: isMarked ? 'main' : '' }, file.name);
      if (isMarked) tab.title = `The main ${this.id}`;
      const use = this.used.indexOf(file.name);
      if (use >= 0) {
        tab.dataset.use = this.id === 'source' ? '✓' : `${use + 2}`;
        tab.title = this.id === 'source' ? 'The source is checked against it' : `Step ${use + 2} of the chain`;
      }
      tab.onclick = () => file === this.shownFile || this.show(file);
      tab.ondblclick = () => element(`${this.id}-edit`).click();
      markSelected(tab, file === shown);
      return tab;
    });
    const list = element(`${this.id}-tabs`);
    list.replaceChildren(...tabs);
    const { offsetLeft, offsetWidth } = tabs[this.files.indexOf(shown)];
    list.scrollLeft = Math.min(offsetLeft, Math.max(list.scrollLeft, offsetLeft + offsetWidth - list.clientWidth));
  }
}
