import { Editor, type Mark } from './editor.js';

/** An error, a warning or an xsl:message. */
export interface Note {
  kind: 'error' | 'warning' | 'message';
  text: string;
  uri?: string;
  line?: number;
  column?: number;
}

export interface Shown {
  result: string;
  method: string;
  mediaType: string;
}

export const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;

const markOf = ({ line = 1, column, text, kind }: Note): Mark => ({ line, column, text, isError: kind === 'error' });

/** The result pane, and the marks in the editors. Whatever the service sent is set as text, or goes into the sandbox. */
export class Output {
  private readonly text = new Editor(element('result'), 'Result');
  private page = '';
  private wasPage: boolean | undefined;

  /** `editors` are by the `uri` that notes call them. */
  constructor(private readonly editors: ReadonlyMap<string, Editor>) {
    element('show-preview').onclick = () => this.choose(true);
    element('show-text').onclick = () => this.choose(false);
  }

  /** Without a result, the last one stays, dimmed. */
  show(status: string, notes: readonly Note[], shown?: Shown): void {
    element('output').classList.toggle('outdated', shown === undefined);
    element('status').textContent = status;
    element('notes').replaceChildren(...notes.map((note) => this.item(note)));
    for (const [uri, editor] of this.editors) {
      editor.mark(notes.filter((note) => note.uri === uri && note.line && note.kind !== 'message').map(markOf));
    }
    if (shown !== undefined) this.showResult(shown);
  }

  private showResult({ result, method, mediaType }: Shown): void {
    this.text.setFormat(mediaType.endsWith('json') ? 'json' : method);
    this.text.text = result;
    const isPage = /html|svg/.test(method + mediaType);
    const plain = Object.assign(document.createElement('pre'), { textContent: result });
    this.page = isPage ? result : plain.outerHTML;
    this.choose(isPage === this.wasPage ? !element('preview').hidden : isPage);
    this.wasPage = isPage;
  }

  private choose(preview: boolean): void {
    // A new frame each time: one that loads while hidden may never be drawn, and each load would enter the history.
    const frame = element('preview');
    frame.replaceWith(Object.assign(frame.cloneNode(), { hidden: !preview, srcdoc: preview ? this.page : '' }));
    element('result').hidden = preview;
    element('show-preview').setAttribute('aria-pressed', `${preview}`);
    element('show-text').setAttribute('aria-pressed', `${!preview}`);
  }

  private item(note: Note): HTMLElement {
    const item = Object.assign(document.createElement('li'), { className: note.kind });
    const editor = this.editors.get(note.uri ?? '');
    if (editor !== undefined && note.line !== undefined) {
      const place = Object.assign(document.createElement('button'), { textContent: `${note.uri}:${note.line}` });
      place.onclick = () => editor.reveal(markOf(note));
      item.append(place);
    }
    item.append(note.text);
    return item;
  }
}
