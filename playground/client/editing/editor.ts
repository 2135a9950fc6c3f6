import { json } from '@codemirror/lang-json';
import { xml } from '@codemirror/lang-xml';
import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { Note } from '../../../browser/workbench/protocol.js';
import { type Layer, MARKS, type Mark, setMarks } from './marks.js';
import { THEME } from './theme.js';

/** Only a line feed ends a line, so that offsets in the text are offsets in the editor. */
export const READING: Extension = [
  EditorState.readOnly.of(true),
  EditorState.lineSeparator.of('\n'),
  EditorView.lineWrapping,
];

/** One CodeMirror editor, with the marks that the playground draws in it. */
export class Editor {
  readonly view: EditorView;
  private readonly language = new Compartment();
  private format = '';

  constructor(parent: HTMLElement, label: string, text: string, extensions: Extension) {
    const labelled = EditorView.contentAttributes.of({ 'aria-label': label });
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [extensions, basicSetup, THEME, MARKS, this.language.of([]), labelled],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Changes only the middle that differs, so that the view stays where it is. */
  set text(text: string) {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let [same, sameAtEnd] = [0, 0];
    while (same < shorter && old[same] === text[same]) same++;
    while (same + sameAtEnd < shorter && old.at(-1 - sameAtEnd) === text.at(-1 - sameAtEnd)) sameAtEnd++;
    const insert = text.slice(same, text.length - sameAtEnd);
    this.view.dispatch({ changes: { from: same, to: old.length - sameAtEnd, insert } });
  }

  /** `json`, `text`, or anything else for markup. */
  setFormat(format: string): void {
    if (format === this.format) return;
    this.format = format;
    const language = format === 'text' ? [] : format === 'json' ? json() : xml();
    this.view.dispatch({ effects: this.language.reconfigure(language) });
  }

  mark(layer: Layer, marks: readonly Mark[]): void {
    const { length } = this.view.state.doc;
    this.view.dispatch({ effects: setMarks.of({ layer, marks: marks.filter(({ to }) => to <= length) }) });
  }

  underline(notes: readonly Note[]): void {
    const diagnostics = notes.map((note): Diagnostic => {
      const from = this.offsetOf(note);
      const message = [note.text, note.hint].filter(Boolean).join('\n');
      return {
        from,
        to: this.view.state.doc.lineAt(from).to,
        severity: note.kind === 'error' ? 'error' : 'warning',
        message,
      };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Leaves the cursor and the focus where they are. */
  scrollTo(offset: number): void {
    this.view.dispatch({ effects: EditorView.scrollIntoView(offset, { y: 'nearest', yMargin: 80, xMargin: 80 }) });
  }

  goTo(offset: number): void {
    this.view.dispatch({ selection: { anchor: offset }, effects: EditorView.scrollIntoView(offset, { y: 'center' }) });
    this.view.focus();
  }

  /** Columns count characters, and CodeMirror counts UTF-16 units. */
  offsetOf({ line = 1, column = 1 }: Note): number {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    return from + [...text].slice(0, column - 1).join('').length;
  }
}
