import { type Range, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, MatchDecorator, ViewPlugin, WidgetType } from '@codemirror/view';

/** Each kind of mark is replaced as a whole, and follows edits until then. */
export type Layer = 'origin' | 'matches' | 'coverage';

export interface Mark {
  readonly from: number;
  readonly to: number;
  readonly className: string;
  /** Makes it a label at `to`, in place of a mark on the text. */
  readonly label?: string;
}

class Label extends WidgetType {
  constructor(private readonly mark: Mark) {
    super();
  }

  override eq({ mark }: Label): boolean {
    return mark.label === this.mark.label && mark.className === this.mark.className;
  }

  toDOM(): HTMLElement {
    const label = Object.assign(document.createElement('span'), { className: this.mark.className });
    label.dataset.label = this.mark.label;
    return label;
  }
}

function decorationsOf(mark: Mark): Range<Decoration>[] {
  if (mark.label !== undefined) return [Decoration.widget({ widget: new Label(mark), side: 1 }).range(mark.to)];
  return mark.to > mark.from ? [Decoration.mark({ class: mark.className }).range(mark.from, mark.to)] : [];
}

export const setMarks = StateEffect.define<{ layer: Layer; marks: readonly Mark[] }>();

export const MARKS = (['coverage', 'matches', 'origin'] satisfies Layer[]).map((layer) =>
  StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(decorations, { changes, effects }) {
      const given = effects.findLast((effect) => effect.is(setMarks) && effect.value.layer === layer);
      return given ? Decoration.set(given.value.marks.flatMap(decorationsOf), true) : decorations.map(changes);
    },
    provide: (field) => EditorView.outerDecorations.from(field),
  }),
);

const instructionNames = new MatchDecorator({
  regexp: /(?<=<\/?)xsl:[\w-]+/g,
  decoration: Decoration.mark({ class: 'instruction-name' }),
});

/** Sets instructions off from the elements that a stylesheet writes. */
export const INSTRUCTION_NAMES = ViewPlugin.define(
  (view) => ({
    decorations: instructionNames.createDeco(view),
    update(update) {
      this.decorations = instructionNames.updateDeco(update, this.decorations);
    },
  }),
  { decorations: ({ decorations }) => decorations },
);
