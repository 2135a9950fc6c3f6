import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** The colours are those of the page's style sheet, which has a light and a dark set. */
export const THEME = [
  EditorView.theme({
    '&': { height: '100%', fontSize: 'var(--code-size)' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6' },
    '.cm-content': { padding: '8px 0', caretColor: 'var(--text)' },
    '.cm-lineWrapping .cm-line': { paddingLeft: 'calc(6px + 6ch)', textIndent: '-6ch' },
    '&.cm-focused .cm-nonmatchingBracket': { background: 'none' },
    '.cm-cursor': { borderLeft: '2px solid var(--accent)' },
    '.cm-gutters': { background: 'var(--panel)', color: 'var(--faint)', border: 'none' },
    '.cm-lineNumbers .cm-gutterElement': { minWidth: 'var(--gutter, 36px)' },
    '.cm-foldGutter .cm-gutterElement': { opacity: '0', transition: 'opacity .15s' },
    '.cm-gutters:hover .cm-foldGutter .cm-gutterElement': { opacity: '1' },
    '.cm-activeLine, .cm-activeLineGutter': { background: 'none' },
    '&.cm-focused .cm-activeLine': { background: 'var(--tint)' },
    '&.cm-focused .cm-activeLineGutter': { color: 'var(--text)' },
    '.cm-selectionBackground': { background: 'var(--selection) !important' },
    '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: 'var(--selection)' },
    '.cm-specialChar': { color: 'var(--faint)' },
    '.cm-placeholder': { color: 'var(--quiet)' },
    '.cm-panels': { background: 'var(--ground)', color: 'var(--text)' },
    '.cm-textfield, .cm-button': { background: 'var(--panel)', border: '1px solid var(--line)', fontSize: '12px' },
    '.cm-tooltip': {
      background: 'var(--panel)',
      color: 'var(--text)',
      border: '1px solid var(--line)',
      borderRadius: '8px',
      boxShadow: 'var(--shadow)',
    },
    '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)', padding: '4px', maxHeight: '16em' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px', borderRadius: '5px' },
    '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--selection)', color: 'var(--text)' },
    '.cm-completionMatchedText': { textDecoration: 'none', fontWeight: '700', color: 'var(--accent)' },
    '.cm-completionDetail': {
      color: 'var(--quiet)',
      fontStyle: 'normal',
      fontFamily: 'var(--sans)',
      marginLeft: '1em',
    },
    '.cm-diagnostic': { fontFamily: 'var(--sans)', maxWidth: '60ch', borderRadius: '7px', padding: '6px 10px' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.tagName, tags.propertyName], color: 'var(--tag)' },
      { tag: [tags.attributeName, tags.number, tags.bool, tags.null, tags.character], color: 'var(--attribute)' },
      { tag: [tags.attributeValue, tags.string], color: 'var(--value)' },
      { tag: [tags.meta, tags.angleBracket, tags.definitionOperator], color: 'var(--quiet)' },
      { tag: tags.comment, color: 'var(--quiet)', fontStyle: 'italic' },
    ]),
  ),
];
