import { EditorState } from '@codemirror/state';
import { EditorView, placeholder } from '@codemirror/view';
import { minimalSetup } from 'codemirror';
import type { Answer, Inputs } from '../../../browser/workbench/protocol.js';
import { counted, debounced, element, make, NOTICEABLE_MILLISECONDS } from '../dom.js';
import { completeXPath } from '../editing/complete-xpath.js';
import { extentOf } from '../editing/syntax.js';
import { THEME } from '../editing/theme.js';
import { completing } from '../editing/typing.js';
import { Engine } from '../running/engine.js';
import type { Files } from './files.js';

const PAUSE_AFTER_TYPING = 120;

/** Evaluates an expression on the source as it is typed, and marks what it selects. */
export class XPathTab {
  /** The last answer that had names, so that completion goes on while the source is being edited. */
  known: Answer = { names: [], namespaces: [], functions: [] };
  private readonly engine = new Engine();
  private readonly view: EditorView;
  private readonly stop = element('xpath-stop');
  private timer: number | undefined;
  private given = '';

  constructor(
    private readonly files: Files,
    private readonly inputs: () => Inputs,
    onChange: (expression: string) => void,
  ) {
    const evaluateSoon = debounced(() => this.evaluate(), PAUSE_AFTER_TYPING);
    const changed = (): void => {
      evaluateSoon();
      if (this.expression !== this.given) onChange(this.expression);
    };
    this.stop.onclick = () => {
      this.engine.stop();
      this.settle();
      element('xpath-kind').textContent = 'Stopped';
    };
    const extensions = [
      completing((context) => {
        const scope = { ...this.known, prefixes: new Map(this.known.namespaces), variables: [], keys: [] };
        return completeXPath(context, context.state.sliceDoc(0, context.pos), scope);
      }),
      minimalSetup,
      THEME,
      placeholder('Type an expression, such as //*[@id]'),
      EditorState.transactionFilter.of((change) =>
        change.newDoc.lines > 1 && change.isUserEvent('input') && !change.isUserEvent('input.paste') ? [] : change,
      ),
      EditorView.contentAttributes.of({ 'aria-label': 'XPath expression' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && changed()),
    ];
    this.view = new EditorView({ parent: element('expression'), extensions });
  }

  get expression(): string {
    return this.view.state.doc.toString();
  }

  set expression(insert: string) {
    this.given = insert;
    if (insert === this.expression) return;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  async evaluate(): Promise<void> {
    this.timer ??= window.setTimeout(() => {
      this.show({ names: [], functions: [], namespaces: this.known.namespaces });
      if (this.expression.trim() === '') return;
      element('xpath-kind').textContent = 'Evaluating…';
      this.stop.hidden = false;
    }, NOTICEABLE_MILLISECONDS);
    const answer = await this.engine
      .ask('query', { ...this.inputs(), expression: this.expression })
      .catch(
        (error): Answer => ({ names: [], functions: [], namespaces: [], note: { kind: 'error', text: error.message } }),
      );
    if (answer === undefined) return;
    if (answer.names.length > 0) this.known = answer;
    this.settle();
    this.show(answer);
  }

  private settle(): void {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    this.stop.hidden = true;
  }

  private show({ note, value, count, matches = [], namespaces }: Answer): void {
    const { files } = this;
    const places = matches.map((match) => {
      const file = files.named(match.uri);
      const extent = file && extentOf(file.editor.view.state, match);
      return file && extent && { file, from: extent.from, to: extent.to, className: 'match' };
    });
    const marks = places.filter((place) => place !== undefined);
    files.mark('matches', marks);
    if (marks.length > 0 && this.view.hasFocus) files.reveal(marks[0].file, marks[0].from);
    const items = matches.map(({ path, text }, index) => {
      const place = places[index];
      const onclick = (): void => place && files.goTo(place.file, place.from);
      return make(
        'li',
        {},
        make('button', { type: 'button', onclick }, make('code', {}, path), make('span', {}, text)),
      );
    });
    if (value !== undefined) items.push(make('li', { className: 'value' }, value.text));
    const isAsked = this.expression.trim() !== '';
    const remark = isAsked ? [note?.text, note?.hint].filter(Boolean).join(': ') : '';
    const prefixes = namespaces.map(([prefix, uri]) => `${prefix} is ${uri}`).join(', ');
    Object.assign(element('xpath-note'), {
      className: remark ? note?.kind : '',
      textContent: remark || (!isAsked && prefixes ? `Prefixes: ${prefixes}` : ''),
    });
    const cut = count !== undefined && count > matches.length ? `first ${matches.length.toLocaleString('en')} of ` : '';
    element('xpath-kind').textContent = count === undefined ? (value?.type ?? '') : cut + counted(count, 'node');
    element('matches').replaceChildren(...items);
  }
}
