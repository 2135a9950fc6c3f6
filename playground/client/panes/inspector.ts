import type { EditorState } from '@codemirror/state';
import type { NodeLocation, Trace } from '../../../browser/workbench/protocol.js';
import { counted, debounced, element, make } from '../dom.js';
import { elementAt, extentOf } from '../editing/syntax.js';
import type { Files, Placed } from './files.js';
import type { Part } from './preview.js';
import { reachOf } from './reach.js';
import { ResultPane } from './result.js';

const REST_MILLISECONDS = 180;
const ADVICE = 'Point at the result to see which instruction wrote it, and from which node.';

/** Joins the result to the stylesheets and sources that it came from, by the trace of the last run. */
export class Inspector {
  readonly result = new ResultPane((part, isChosen) => this.point(part, isChosen));
  /** Absent from an edit until the next run, since its offsets no longer hold. */
  private trace: Trace | undefined;
  private shown: Part | undefined;
  /** What was clicked. It is shown whenever nothing is under the pointer. */
  private chosen: Part | undefined;
  private advice = '';
  private marked: Placed[] = [];
  /** Not at once, or the editors would jump about while the pointer is on its way. */
  private readonly revealSoon = debounced(() => {
    for (const { file, from } of this.marked.filter(({ className }) => className !== 'copier'))
      this.files.reveal(file, from);
  }, REST_MILLISECONDS);

  constructor(private readonly files: Files) {}

  /** Without a trace, `absence` says why. */
  show(trace: Trace | undefined, absence: string): void {
    this.advice = trace?.spans ? ADVICE : absence;
    this.trace = trace?.spans && trace;
    this.choose(undefined);
    this.files.mark('coverage', trace?.counts.flatMap((count) => this.coverageOf(count)) ?? []);
  }

  outdate(): void {
    this.trace = undefined;
    this.result.outdate();
    this.choose(undefined);
  }

  /** The other way round: marks what goes back to the place of an editor's cursor. */
  followCursor(state: EditorState): void {
    const file = this.files.all.find(({ made }) => made?.view.state === state);
    const reach = this.trace && file && reachOf(file, state, this.trace);
    if (!file || !reach) return;
    // The bar's own buttons put the cursor at the start of a chosen part's places.
    const { head } = state.selection.main;
    if (this.chosen && this.marked.some((place) => place.file === file && place.from === head)) return;
    const { label, parts } = reach;
    this.choose(undefined);
    if (parts.length > 0 && this.result.parts.length > 0) {
      this.result.mark(parts);
      this.result.reveal(parts[0]);
    }
    const count = `${file.pane.id === 'source' ? 'led to' : 'wrote'} ${counted(parts.length, 'part')} of the result.`;
    element('origin').replaceChildren(make('span', {}, make('code', {}, label), count));
  }

  private choose(part: Part | undefined): void {
    this.chosen = part;
    this.describe(part);
  }

  private coverageOf({ kind, element: location, count }: Trace['counts'][number]): Placed[] {
    const file = this.files.named(location.uri);
    const node = kind === 'instruction' ? undefined : file && elementAt(file.editor.view.state, location.element);
    if (!file || !node?.firstChild) return [];
    const { from, to, firstChild: tag } = node;
    const isTest = location.name.replace(/.*:/, '') === 'if';
    const marks: Placed[] = count > 0 ? [] : [{ file, from: isTest ? tag.to : from, to, className: 'unused' }];
    const label = count === 0 ? 'never ran' : `ran ${count === 1 ? 'once' : counted(count, 'time')}`;
    return kind === 'template' ? [...marks, { file, from, to: tag.to, className: 'count', label }] : marks;
  }

  private point(part: Part | undefined, isChosen: boolean): void {
    if (this.trace === undefined) return;
    if (isChosen) this.chosen = part;
    if ((part ?? this.chosen) !== this.shown) this.describe(part ?? this.chosen);
  }

  /** An element is marked by its start tag, unless it is a source's and fits on a line. */
  private placeOf(location: NodeLocation | undefined, className: string): Placed | undefined {
    const file = this.files.named(location?.uri);
    if (file === undefined || location === undefined) return undefined;
    const { state } = file.editor.view;
    const whole = extentOf(state, location);
    const isShort = className === 'read' && whole !== undefined && whole.to <= state.doc.lineAt(whole.from).to;
    const extent = location.kind !== 'element' || isShort ? whole : elementAt(state, location.element)?.firstChild;
    return extent ? { file, from: extent.from, to: extent.to, className } : undefined;
  }

  private describe(part: Part | undefined): void {
    const { files } = this;
    const { instruction, node, copier } = part?.origin ?? {};
    const [writer, source, variable] = [
      this.placeOf(instruction, 'writer'),
      this.placeOf(node, 'read'),
      this.placeOf(copier, 'copier'),
    ];
    this.shown = part;
    this.result.mark(part === undefined ? [] : [part]);
    this.marked = [writer, source, variable].filter((place) => place !== undefined);
    files.mark('origin', this.marked);
    this.revealSoon();
    const step = (lead: string, className: string, text: string, place: Placed | undefined): HTMLElement => {
      const line = place && `${place.file.name}:${place.file.editor.view.state.doc.lineAt(place.from).number}`;
      const onclick = (): void => place && files.goTo(place.file, place.from);
      const button = make('button', { type: 'button', className, onclick, disabled: !place }, make('code', {}, text));
      if (line !== undefined) button.append(make('small', {}, line));
      return make('span', {}, make('i', {}, lead), button);
    };
    const steps = [
      part && step('Written by', 'writer', instruction ? `<${instruction.name}>` : 'a built-in rule', writer),
      copier && step('through', 'copier', `<${copier.name}>`, variable),
      node && step('from', 'read', node.path, source),
    ];
    element('origin').replaceChildren(
      ...(part ? steps.filter((each) => each !== undefined) : [make('i', {}, this.advice)]),
    );
  }
}
