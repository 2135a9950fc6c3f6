import { matchEnd, moreChoices, particle, skipBlanks } from './grammar.js';

function skipChoices(text: string, from: number): number {
  return matchEnd(moreChoices(), text, from);
}

/** `from` is just after `#PCDATA`. Returns the index after the model, or -1. */
function skipMixed(text: string, from: number): number {
  const first = skipBlanks(text, from);
  let at = first;
  while (text[at] === '|') {
    at = matchEnd(particle(), text, skipBlanks(text, at + 1));
    if (at < 0 || '?*+'.includes(text[at - 1])) return -1;
    at = skipBlanks(text, skipChoices(text, at));
  }
  if (text.startsWith(')*', at)) return at + 2;
  return text[at] === ')' && at === first ? at + 1 : -1;
}

/** `from` is at the first `(`. Returns the index after the model, or -1. */
function skipChildren(text: string, from: number): number {
  /** For each open group, its separator, once it has one. */
  const separators: string[] = [];
  for (let at = from; ; at = skipBlanks(text, at + 1)) {
    if (text[at] === '(') {
      separators.push('');
      continue;
    }
    at = matchEnd(particle(), text, at);
    if (at < 0) return -1;
    if (separators[separators.length - 1] === '|') at = skipChoices(text, at);
    for (at = skipBlanks(text, at); text[at] === ')'; at = skipBlanks(text, at)) {
      at = matchEnd(/\)[?*+]?/y, text, at);
      separators.pop();
      if (separators.length === 0) return at;
    }
    const separator = text[at];
    if ((separator !== '|' && separator !== ',') || (separators.pop() || separator) !== separator) return -1;
    separators.push(separator);
  }
}

/** Whether the rest of an ELEMENT declaration, from the end of its name, is well-formed (XML 1.0, section 3.2). */
export function isContentModel(text: string, from: number): boolean {
  const at = skipBlanks(text, from);
  if (at === from) return false;
  let end: number;
  if (text[at] !== '(') {
    end = matchEnd(/EMPTY|ANY/y, text, at);
  } else {
    const inside = skipBlanks(text, at + 1);
    end = text.startsWith('#PCDATA', inside) ? skipMixed(text, inside + 7) : skipChildren(text, at);
  }
  return end >= 0 && skipBlanks(text, end) === text.length;
}
