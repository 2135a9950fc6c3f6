import type { TextFile } from '../../../browser/workbench/protocol.js';
import { element, toast } from '../dom.js';
import { XSLT_NAMESPACE } from '../editing/declarations.js';
import type { Layer, Mark } from '../editing/marks.js';
import { formatOfName, isStylesheetName } from '../state/workspace.js';
import type { FilePane, OpenFile } from './file-pane.js';
import { showPane } from './layout.js';

const NEW_TEXT = {
  source: '<data>\n  \n</data>\n',
  stylesheet: `<xsl:stylesheet version="1.0" xmlns:xsl="${XSLT_NAMESPACE}">\n  \n</xsl:stylesheet>\n`,
};

/** The files of both panes, which share one set of names, and the controls that add, rename and remove them. */
export class Files {
  private readonly format = element<HTMLSelectElement>('from');

  constructor(
    readonly sources: FilePane,
    readonly stylesheets: FilePane,
    private readonly onChange: () => void,
  ) {
    for (const pane of [sources, stylesheets]) {
      element(`${pane.id}-add`).onclick = () => this.ask(pane);
      element(`${pane.id}-edit`).onclick = () => this.ask(pane, pane.shown);
    }
    this.format.onchange = () => {
      this.from = this.format.value;
      onChange();
    };
  }

  get all(): OpenFile[] {
    return [...this.sources.files, ...this.stylesheets.files];
  }

  get from(): string {
    return this.format.value;
  }

  set from(format: string) {
    this.format.value = format;
    this.sources.files[0].editor.setFormat(format);
  }

  named(name: string | undefined): OpenFile | undefined {
    return this.all.find((file) => file.name === name);
  }

  /** Replaces a layer of marks in every file. */
  mark(layer: Layer, marks: readonly (Mark & { file: OpenFile })[]): void {
    for (const file of this.all)
      file.editor.mark(
        layer,
        marks.filter((mark) => mark.file === file),
      );
  }

  /** Brings a place into view, and leaves the focus alone. */
  reveal(file: OpenFile, offset: number): void {
    if (file.pane.shown !== file) file.pane.show(file);
    file.editor.scrollTo(offset);
  }

  goTo(file: OpenFile, offset: number): void {
    showPane(file.pane.id);
    file.pane.show(file);
    file.editor.goTo(offset);
  }

  /** Takes in files from the computer. Of each kind, one that no other file mentions becomes the main one. */
  open(opened: readonly TextFile[]): void {
    const taken = opened.map(({ name, text }) => {
      const isStylesheet =
        isStylesheetName(name) || /^(?:<[?!][^>]*>|\s)*<[\w.-]+:(?:stylesheet|transform)\s/.test(text);
      const known = this.named(name);
      if (known !== undefined) known.editor.text = text;
      return known ?? (isStylesheet ? this.stylesheets : this.sources).add({ name, text });
    });
    const texts = this.all.map((file) => ({ file, text: file.editor.text }));
    const isMentioned = (wanted: OpenFile): boolean =>
      texts.some(({ file, text }) => {
        const uses = text.replace(/<\?xml-stylesheet[^>]*>|<!--.*?-->/gs, '');
        return file !== wanted && [`${wanted.name}"`, `${wanted.name}'`].some((quoted) => uses.includes(quoted));
      });
    for (const pane of [this.sources, this.stylesheets]) {
      const own = taken.filter((file) => file.pane === pane);
      const main = own.find((file) => !isMentioned(file));
      if (main !== undefined) this.makeMain(main);
      else if (own.length > 0) pane.show(own[0]);
    }
    this.onChange();
  }

  private makeMain(file: OpenFile): void {
    file.pane.makeMain(file);
    if (file.pane === this.sources) this.from = formatOfName(file.name);
  }

  private faultOf(name: string, file: OpenFile | undefined): string {
    if (name.split('/').some((step) => /^\.{0,2}$/.test(step)))
      return 'Give a name such as common.xsl or lib/common.xsl.';
    return (this.named(name) ?? file) === file ? '' : 'Another file has this name.';
  }

  private remove(file: OpenFile): void {
    const { pane, name, editor } = file;
    const { text } = editor;
    const wasMain = pane.files[0] === file;
    pane.remove(file);
    if (wasMain) this.makeMain(pane.files[0]);
    this.onChange();
    const run = (): void => {
      const restored = this.named(name) ?? pane.add({ name, text });
      if (wasMain) this.makeMain(restored);
      restored.pane.show(restored);
      this.onChange();
    };
    toast(`${name} is removed.`, { label: 'Undo', run });
  }

  /** The dialog for a new file, or for one that is there. */
  private ask(pane: FilePane, file?: OpenFile): void {
    const dialog = element<HTMLDialogElement>('file-dialog');
    const [name, isMain] = ['file-name', 'file-main'].map((id) => element<HTMLInputElement>(id));
    element('file-title').textContent = file === undefined ? 'Add a file' : 'This file';
    element('file-role').textContent = `Use it as the main ${pane.id}`;
    name.value = file?.name ?? (pane === this.sources ? 'data.xml' : 'module.xsl');
    isMain.checked = isMain.disabled = pane.files[0] === file;
    const check = (): void => name.setCustomValidity(this.faultOf(name.value.trim(), file));
    name.oninput = check;
    check();
    element('file-remove').hidden = file === undefined || pane.files.length === 1;
    element('file-remove').onclick = () => {
      dialog.close();
      this.remove(file as OpenFile);
    };
    element('file-cancel').onclick = () => dialog.close();
    element('file-form').onsubmit = (event) => {
      event.preventDefault();
      dialog.close();
      const given = name.value.trim();
      const saved =
        file ?? pane.add({ name: given, text: formatOfName(given) === 'json' ? '{}\n' : NEW_TEXT[pane.id] });
      const isNewFormat = formatOfName(saved.name) !== formatOfName(given);
      saved.name = given;
      if (isNewFormat) saved.editor.setFormat(formatOfName(given));
      if (isMain.checked && (isNewFormat || !isMain.disabled)) this.makeMain(saved);
      pane.show(saved);
      saved.editor.view.focus();
      this.onChange();
    };
    dialog.showModal();
    name.setSelectionRange(0, name.value.includes('.') ? name.value.lastIndexOf('.') : name.value.length);
  }
}
