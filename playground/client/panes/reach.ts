/** Which parts of a result go back to the place of a cursor. */
import type { EditorState } from '@codemirror/state';
import type { NodeLocation, Trace } from '../../../browser/workbench/protocol.js';
import { localOf } from '../editing/declarations.js';
import { enclosing, nameOf, textOf, topOf } from '../editing/syntax.js';
import type { OpenFile } from './file-pane.js';
import type { Part } from './preview.js';

export interface Reach {
  /** The element or attribute at the cursor, as it is to be shown. */
  readonly label: string;
  /** None is inside another. */
  readonly parts: readonly Part[];
}

function outermost(parts: readonly Part[]): Part[] {
  let end = 0;
  return parts.filter(({ from, to }) => {
    if (from < end) return false;
    end = to;
    return true;
  });
}

/**
 * For a stylesheet, what the element and its content wrote, with the templates that they led to. For a source, what came
 * from the attribute, or from the element and its content.
 */
export function reachOf(file: OpenFile, state: EditorState, { spans = [], callers }: Trace): Reach | undefined {
  const here = topOf(state).resolveInner(state.selection.main.head, 1);
  let element = enclosing(here, 'Element');
  if (element === null) return undefined;
  const isSource = file.pane.id === 'source';
  if (!isSource && localOf(nameOf(state, element)) === 'sort') element = element.parent ?? element;
  const { from, to } = element;
  const attribute = isSource ? textOf(state, enclosing(here, 'Attribute')?.firstChild) : '';
  const isInside = (location: NodeLocation | undefined): boolean => {
    if (location?.uri !== file.name || location.element === undefined) return false;
    if (attribute === '') return from <= location.element && location.element < to;
    return location.element === from && location.kind === 'attribute' && location.name === attribute;
  };
  const isUnder: boolean[] = [];
  for (const { instruction, outer } of callers)
    isUnder.push(isInside(instruction) || outer.some((each) => isUnder[each]));
  const parts = outermost(spans.filter(({ origin }) => isUnder[origin.callers] || isInside(origin.node)));
  return { label: attribute ? `@${attribute}` : `<${nameOf(state, element)}>`, parts };
}
