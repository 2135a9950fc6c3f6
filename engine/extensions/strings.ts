import type { NodeSet } from '../core/machine/function-definition.js';
import { stringLength, substring, substringFrom } from '../core/values/strings.js';
import { Kind } from '../tree/kind.js';
import type { ExtensionContext } from './habits.js';
import type { ExtensionModule } from './module.js';
import { replace } from './replace.js';
import { checkLength, ElementRow, elementsOf } from './results.js';
import { decodeUri, encodeUri } from './uri-escapes.js';

/** A row of `token` elements from the parts of a text that `cut` names. Empty parts are dropped. */
function tokens(
  context: ExtensionContext,
  text: string,
  cut: (keep: (start: number, end: number) => void) => void,
): NodeSet {
  const name = context.tree.names.name(Kind.Element, '', 'token', '');
  const row = new ElementRow(context);
  cut((start, end) => {
    if (end > start) row.add(name, text.slice(start, end));
  });
  return row.finish();
}

export const WHITE_SPACE = ' \t\r\n';

/** Names the parts of a text that lie between any of these characters, empty ones too. */
export function cutAt(delimiters: string, text: string, keep: (start: number, end: number) => void): void {
  let start = 0;
  let at = 0;
  for (const character of text) {
    if (delimiters.includes(character)) {
      keep(start, at);
      start = at + character.length;
    }
    at += character.length;
  }
  keep(start, at);
}

function tokenize(context: ExtensionContext, text: string, delimiters = WHITE_SPACE): NodeSet {
  if (delimiters === '') return elementsOf(context, 'token', text);
  return tokens(context, text, (keep) => cutAt(delimiters, text, keep));
}

const asciiLowerCase = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

function split(context: ExtensionContext, text: string, separator = ' '): NodeSet {
  if (separator === '') return elementsOf(context, 'token', text);
  const folds = context.environment.habits.exslt.splitIgnoresCase && /[a-z]/i.test(separator);
  const searched = folds ? asciiLowerCase(text) : text;
  const sought = folds ? asciiLowerCase(separator) : separator;
  return tokens(context, text, (keep) => {
    let start = 0;
    for (let at = searched.indexOf(sought); at >= 0; at = searched.indexOf(sought, start)) {
      keep(start, at);
      start = at + sought.length;
    }
    keep(start, text.length);
  });
}

function concat(context: ExtensionContext, nodes: NodeSet): string {
  let text = '';
  for (const node of nodes) {
    text += context.tree.stringValue(node);
    checkLength(context, text.length);
  }
  return text;
}

function padding(context: ExtensionContext, length: number, pattern = ''): string {
  if (!(length >= 1)) return '';
  const unit = pattern || ' ';
  const unitLength = stringLength(unit);
  const count = Math.floor(length);
  checkLength(context, count * (unit.length / unitLength));
  return unit.repeat(count / unitLength) + substring(unit, 1, count % unitLength);
}

function align(_: ExtensionContext, text: string, background: string, alignment = 'left'): string {
  const width = stringLength(background);
  const length = stringLength(text);
  if (length >= width) return substring(text, 1, width);
  const before = alignment === 'right' ? width - length : alignment === 'center' ? (width - length) >> 1 : 0;
  return substring(background, 1, before) + text + substringFrom(background, before + length + 1);
}

/** EXSLT strings. */
export const strings = (): ExtensionModule => ({
  tokenize: { parameters: ['string', 'string'], required: 1, returns: 'nodes', call: tokenize },
  split: { parameters: ['string', 'string'], required: 1, returns: 'nodes', call: split },
  replace: { parameters: ['string', 'any', 'any'], returns: 'nodes', call: replace },
  concat: { parameters: ['nodes'], returns: 'string', pure: true, call: concat },
  padding: { parameters: ['number', 'string'], required: 1, returns: 'string', pure: true, call: padding },
  align: { parameters: ['string', 'string', 'string'], required: 2, returns: 'string', pure: true, call: align },
  'encode-uri': {
    parameters: ['string', 'boolean', 'string'],
    required: 2,
    returns: 'string',
    pure: true,
    call: encodeUri,
  },
  'decode-uri': { parameters: ['string', 'string'], required: 1, returns: 'string', pure: true, call: decodeUri },
});
