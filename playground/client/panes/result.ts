import { EditorView } from '@codemirror/view';
import type { ResultDocument } from '../../../browser/workbench/protocol.js';
import { download, element } from '../dom.js';
import { Editor, READING } from '../editing/editor.js';
import { selectTab } from './layout.js';
import { type Part, Preview } from './preview.js';

const NOTHING: ResultDocument = { text: '', bytes: new Uint8Array(), method: 'text', mediaType: 'text/plain' };

const isPage = ({ method, mediaType, text }: ResultDocument): boolean =>
  /html|svg/.test(method + mediaType) || (method === 'xml' && /^(?:<[?!][^>]*>|\s)*<(?:html|svg)[\s>]/.test(text));

function fileNameOf({ href, method, mediaType }: ResultDocument): string {
  const extension = /html|svg|json|csv/.exec(mediaType)?.[0] ?? (method === 'text' ? 'txt' : 'xml');
  return href?.split('/').pop() || `result.${extension}`;
}

/** The results of a run, as text or as a page. It says which part of the principal result is pointed at. */
export class ResultPane {
  private documents: readonly ResultDocument[] = [];
  private traced: readonly Part[] = [];
  private prefersText = false;
  private readonly chooser = element<HTMLSelectElement>('document');
  private readonly saver = element<HTMLButtonElement>('download');
  private readonly editor: Editor;
  private readonly preview: Preview;

  constructor(onPoint: (part: Part | undefined, isChosen: boolean) => void) {
    const underMouse = ({ clientX: x, clientY: y }: MouseEvent, view: EditorView): Part | undefined => {
      const offset = view.posAtCoords({ x, y });
      const box = offset === null ? null : view.coordsForChar(offset);
      return offset === null ? undefined : this.partAt(box === null || x < box.left ? offset - 1 : offset);
    };
    this.editor = new Editor(element('result-text'), 'Result', '', [
      READING,
      EditorView.domEventHandlers({
        mousemove: (event, view) => onPoint(underMouse(event, view), false),
        click: (event, view) => onPoint(underMouse(event, view), true),
        mouseleave: () => onPoint(undefined, false),
      }),
      EditorView.updateListener.of(({ transactions, state }) => {
        const isByKey = transactions.some((each) => each.isUserEvent('select') && !each.isUserEvent('select.pointer'));
        if (isByKey) onPoint(this.partAt(state.selection.main.head), true);
      }),
    ]);
    this.preview = new Preview((index, isChosen) =>
      onPoint(index === undefined ? undefined : this.parts[index], isChosen),
    );
    this.chooser.onchange = () => this.draw();
    this.saver.onclick = () => {
      const shown = this.documents[this.chooser.selectedIndex];
      download(fileNameOf(shown), shown.bytes);
    };
    for (const view of ['preview', 'text']) {
      element(`show-${view}`).onclick = () => {
        this.prefersText = view === 'text';
        this.draw();
      };
    }
  }

  /** Those of the document that is shown. */
  get parts(): readonly Part[] {
    return this.chooser.selectedIndex === 0 ? this.traced : [];
  }

  get isEmpty(): boolean {
    return this.documents.length === 0;
  }

  /** What is shown is no longer the result of the files, so it cannot be downloaded. */
  outdate(): void {
    this.saver.disabled = true;
  }

  show(documents: readonly ResultDocument[], parts: readonly Part[]): void {
    const { value } = this.chooser;
    this.documents = documents;
    this.traced = parts;
    this.chooser.replaceChildren(
      ...documents.map(({ href = '' }) => new Option(href || 'Main result', href, false, href === value)),
    );
    this.saver.disabled = this.isEmpty;
    this.chooser.hidden = documents.length < 2;
    this.draw();
  }

  mark(parts: readonly Part[]): void {
    this.editor.mark(
      'origin',
      parts.map(({ from, to }) => ({ from, to, className: 'pointed' })),
    );
    const wanted = new Set(parts);
    this.preview.mark(wanted.size === 0 ? [] : this.parts.flatMap((part, index) => (wanted.has(part) ? index : [])));
  }

  /** Brings the first of the marked parts into view. */
  reveal({ from }: Part): void {
    this.editor.scrollTo(from);
    this.preview.reveal();
  }

  /** The innermost part. */
  private partAt(offset: number): Part | undefined {
    return this.parts.findLast(({ from, to }) => from <= offset && offset < to);
  }

  private draw(): void {
    const shown = this.documents[this.chooser.selectedIndex] ?? NOTHING;
    const showsPage = isPage(shown) && !this.prefersText;
    element('show-preview').hidden = !isPage(shown);
    selectTab(element(showsPage ? 'show-preview' : 'show-text'));
    if (showsPage) this.preview.show(shown, this.parts);
    else this.preview.clear();
    this.editor.setFormat(shown.mediaType.endsWith('json') ? 'json' : shown.method);
    this.editor.text = shown.text;
  }
}
