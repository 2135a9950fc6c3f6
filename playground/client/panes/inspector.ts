import type { EditorState } from '@codemirror/state';
import type { NodeLocation, Trace } from '../../../browser/workbench/protocol.js';
import { counted, debounced, element, make } from '../dom.js';
import type { Mark } from '../editing/marks.js';
import { elementAt, enclosing, extentOf, topOf } from '../editing/syntax.js';
import type { OpenFile } from './file-pane.js';
import type { Files } from './files.js';
import type { Part } from './preview.js';
import { ResultPane } from './result.js';

type Placed = Mark & { file: OpenFile };

const REST_MILLISECONDS = 180;
const ADVICE = 'Point at the result to see which instruction wrote it, and from which node.';

/** Joins the result to the stylesheets and sources that it came from, by the trace of the last run. */
export class Inspector {
  readonly result = new ResultPane((part, isChosen) => this.point(part, isChosen));
  /** False from an edit until the next trace, since offsets no longer hold. */
  private isCurrent = false;
  private shown: Part | undefined;
  /** What was clicked. It is shown whenever nothing is under the pointer. */
  private chosen: Part | undefined;
  private advice = '';
  private places: Placed[] = [];
  /** Not at once, or the editors would jump about while the pointer is on its way. */
  private readonly revealSoon = debounced(() => {
    for (const { file, from } of this.places) this.files.reveal(file, from);
  }, REST_MILLISECONDS);

  constructor(private readonly files: Files) {}

  /** Without a trace, `absence` says why. */
  show(trace: Trace | undefined, absence: string): void {
    this.advice = trace?.spans ? ADVICE : absence;
    this.outdate();
    this.isCurrent = trace?.spans !== undefined;
    this.files.mark('coverage', trace?.counts.flatMap((count) => this.coverageOf(count)) ?? []);
  }

  outdate(): void {
    this.isCurrent = false;
    this.chosen = undefined;
    this.describe(undefined);
  }

  /** The other way round: marks what the element at a stylesheet's cursor wrote. */
  followCursor(state: EditorState): void {
    const file = this.files.all.find(({ editor }) => editor.view.state === state);
    if (!this.isCurrent || file === undefined) return;
    const start = enclosing(topOf(state).resolveInner(state.selection.main.head, 1), 'Element')?.from;
    const isHere = (location?: NodeLocation): boolean => location?.uri === file.name && location.element === start;
    if (this.chosen !== undefined && (isHere(this.chosen.origin.instruction) || isHere(this.chosen.origin.copier)))
      return;
    this.chosen = undefined;
    this.describe(undefined);
    this.result.mark(this.result.parts.filter(({ origin }) => isHere(origin.instruction) || isHere(origin.copier)));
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
    if (!this.isCurrent) return;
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
    files.mark(
      'origin',
      [writer, source, variable].filter((place) => place !== undefined),
    );
    this.places = [writer, source].filter((place) => place !== undefined);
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
