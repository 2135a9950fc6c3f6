import { json } from '@codemirror/lang-json';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup, EditorView, minimalSetup } from 'codemirror';

const THEME = [
  EditorView.theme({
    '&': { height: '100%', fontSize: '12.5px' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
    '.cm-cursor': { borderLeftColor: 'var(--text)' },
    '.cm-gutters': { background: 'var(--panel)', color: 'var(--quiet)', border: 'none' },
    '.cm-activeLine, .cm-activeLineGutter': { background: 'none' },
    '&.cm-focused .cm-activeLine': { background: 'var(--tint)' },
    '.cm-selectionBackground': { background: 'var(--selection) !important' },
    '.cm-tooltip, .cm-panels': { background: 'var(--panel)', color: 'var(--text)', border: '1px solid var(--line)' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.tagName, tags.propertyName], color: 'var(--accent)' },
      { tag: [tags.attributeName, tags.number, tags.bool, tags.null, tags.character], color: 'var(--attribute)' },
      { tag: [tags.attributeValue, tags.string], color: 'var(--value)' },
      { tag: [tags.comment, tags.meta, tags.angleBracket], color: 'var(--quiet)' },
    ]),
  ),
];

export interface Mark {
  line: number;
  column?: number;
  text: string;
  isError: boolean;
}

/** One CodeMirror editor. Without `onChange` it is read-only; with `hint` it is a plain one, with no gutter. */
export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(parent: HTMLElement, label: string, onChange?: () => void, hint?: string) {
    const extensions: Extension[] = [
      hint === undefined ? [basicSetup, onChange ? lintGutter() : []] : [minimalSetup, placeholder(hint)],
      THEME,
      this.language.of([]),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      onChange === undefined
        ? [EditorState.readOnly.of(true), EditorView.lineWrapping]
        : EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert }, selection: { anchor: 0 } });
  }

  /** `json`, `text`, or anything else for markup. */
  setFormat(format: string): void {
    const language = format === 'text' ? [] : format === 'json' ? json() : xml();
    this.view.dispatch({ effects: this.language.reconfigure(language) });
  }

  mark(marks: readonly Mark[]): void {
    const diagnostics = marks.map((mark): Diagnostic => {
      const from = this.offsetOf(mark);
      const severity = mark.isError ? 'error' : 'warning';
      return { from, to: this.view.state.doc.lineAt(from).to, severity, message: mark.text };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  reveal(mark: Mark): void {
    this.view.dispatch({ selection: { anchor: this.offsetOf(mark) }, scrollIntoView: true });
    this.view.focus();
  }

  /** Columns count characters, and CodeMirror counts UTF-16 units. */
  private offsetOf({ line, column = 1 }: Mark): number {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    return from + [...text].slice(0, column - 1).join('').length;
  }
}
