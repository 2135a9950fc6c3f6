/** What typing does in an editor, beyond CodeMirror's defaults. */
import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  pickedCompletion,
} from '@codemirror/autocomplete';
import { indentWithTab } from '@codemirror/commands';
import { type Extension, Prec, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, keymap } from '@codemirror/view';

const REST_OF_WORD = /^(?:[\p{L}\p{N}_.-]|:(?!:))*/u;
const LONGEST_WORD = 200;
const LEAVING_MILLISECONDS = 2000;

/** It also replaces the end of the word at the cursor, and keeps a `(` or `=` that follows the word. */
function replacingWord(completion: Completion): Completion {
  const { label, apply: given } = completion;
  const apply: Completion['apply'] = (view, picked, from, to) => {
    const ahead = view.state.sliceDoc(to, to + LONGEST_WORD);
    const [word] = REST_OF_WORD.exec(ahead) as RegExpExecArray;
    const after = ahead.slice(word.length);
    const ending = ['::', '>'].find((each) => label.endsWith(each) && after.startsWith(each)) ?? '';
    const end = to + word.length + ending.length;
    const isFollowed = after.startsWith(completion.detail?.startsWith('(') ? '(' : '="');
    if (typeof given === 'function' && !isFollowed) return given(view, picked, from, end);
    view.dispatch({ ...insertCompletionText(view.state, label, from, end), annotations: pickedCompletion.of(picked) });
  };
  return { ...completion, apply };
}

export function completing(source: (context: CompletionContext) => CompletionResult | null): Extension {
  const wholeWords = (context: CompletionContext): CompletionResult | null => {
    const result = source(context);
    return result && { ...result, options: result.options.map(replacingWord) };
  };
  return [
    autocompletion({ override: [wholeWords], icons: false, activateOnCompletion: ({ type }) => type === 'opens' }),
    // The fields of a completed instruction take Tab at the highest precedence too, but are added later.
    Prec.highest(keymap.of([{ key: 'Tab', run: acceptCompletion }])),
  ];
}

/** The end tags that the editor has written by itself. */
const addedEndTags = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(tags, transaction) {
    let all = tags.map(transaction.changes);
    if (!transaction.isUserEvent('input.complete')) return all;
    transaction.changes.iterChanges((_from, _to, from, to, text) => {
      if (/^<\/[^<>]+>$/.test(text.toString())) all = all.update({ add: [Decoration.mark({}).range(from, to)] });
    });
    return all;
  },
});

/** Someone who types `</` writes the end tag, so one that the editor has put there gives way, and none is added. */
const ownEndTags = EditorView.inputHandler.of((view, from, to, text) => {
  const { state } = view;
  if (text !== '/' || state.selection.ranges.length > 1 || state.sliceDoc(from - 1, from) !== '<') return false;
  const next = to + Math.max(0, state.sliceDoc(to, to + LONGEST_WORD).search(/\S/));
  let end = to;
  state.field(addedEndTags).between(next, next, (start, stop) => {
    if (start === next) end = stop;
  });
  view.dispatch({ changes: { from, to: end, insert: text }, selection: { anchor: from + 1 }, userEvent: 'input.type' });
  return true;
});

/** CodeMirror lets Tab leave only after an Escape that had nothing else to do, such as closing a list. */
const letTabLeave = EditorView.domEventObservers({
  keydown: ({ key }, view) => void (key === 'Escape' && view.setTabFocusMode(LEAVING_MILLISECONDS)),
});

/** Tab indents. After Escape it moves the focus instead. */
export const WRITING: Extension = [
  keymap.of([indentWithTab]),
  letTabLeave,
  Prec.highest(ownEndTags),
  addedEndTags,
  matchMedia('(width < 760px)').matches ? EditorView.lineWrapping : [],
];
