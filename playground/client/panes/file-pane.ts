import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { TextFile } from '../../../browser/workbench/protocol.js';
import { element, make } from '../dom.js';
import { Editor, WRITING } from '../editing/editor.js';
import { formatOfName } from '../state/workspace.js';
import { markSelected } from './layout.js';

export interface OpenFile {
  name: string;
  readonly editor: Editor;
  readonly pane: FilePane;
}

/** The sources or the stylesheets: a tab and an editor for each file. The first file is the main one. */
export class FilePane {
  files: OpenFile[] = [];
  private shownFile: OpenFile | undefined;

  constructor(
    readonly id: 'source' | 'stylesheet',
    private readonly extensions: Extension,
    private readonly onChange: () => void,
  ) {}

  get shown(): OpenFile {
    return this.shownFile as OpenFile;
  }

  get contents(): TextFile[] {
    return this.files.map(({ name, editor }) => ({ name, text: editor.text }));
  }

  load(files: readonly TextFile[]): void {
    for (const { editor } of this.files.splice(0)) editor.view.destroy();
    element(`${this.id}-editors`).replaceChildren();
    for (const file of files) this.add(file);
    this.show(this.files[0]);
  }

  add({ name, text }: TextFile): OpenFile {
    const listener = EditorView.updateListener.of(({ docChanged }) => docChanged && this.onChange());
    const holder = element(`${this.id}-editors`).appendChild(make('div', { hidden: true }));
    const editor = new Editor(holder, name, text, [this.extensions, WRITING, listener]);
    editor.setFormat(formatOfName(name));
    const file = { name, editor, pane: this };
    this.files.push(file);
    return file;
  }

  remove(file: OpenFile): void {
    file.editor.view.dom.parentElement?.remove();
    file.editor.view.destroy();
    this.files = this.files.filter((each) => each !== file);
    this.show(this.files[0]);
  }

  makeMain(file: OpenFile): void {
    this.files = [file, ...this.files.filter((each) => each !== file)];
    this.show(file);
  }

  show(shown: OpenFile): void {
    this.shownFile = shown;
    const tabs = this.files.map((file, index) => {
      (file.editor.view.dom.parentElement as HTMLElement).hidden = file !== shown;
      const isMarked = index === 0 && this.files.length > 1;
      const tab = make('button', { type: 'button', role: 'tab', className: isMarked ? 'main' : '' }, file.name);
      if (isMarked) tab.title = `The main ${this.id}`;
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
