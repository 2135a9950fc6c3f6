import { addToGroup } from '../base/lists.js';
import type { CallContext, NodeSet, Value } from '../core/machine/function-definition.js';
import { checkLength, textNodeOf } from './results.js';

const textsOf = (context: CallContext, value: Value): string[] =>
  Array.isArray(value) ? value.map((node) => context.tree.stringValue(node)) : [context.string(value)];

function replaceOne(context: CallContext, text: string, search: string, replacement: string): string {
  let result = '';
  let copied = 0;
  for (let at = text.indexOf(search); at >= 0; at = text.indexOf(search, copied)) {
    result += text.slice(copied, at) + replacement;
    copied = at + search.length;
    checkLength(context, result.length);
  }
  return result + text.slice(copied);
}

/** At each place the longest search wins. An empty search stands between two characters that were both kept. */
function replaceMany(context: CallContext, text: string, searches: string[], replacements: string[]): string {
  const between = replacements[searches.indexOf('')] ?? '';
  const longestFirst = searches
    .map((search, index) => ({ search, replacement: replacements[index] ?? '' }))
    .filter(({ search }) => search !== '')
    .sort((first, second) => second.search.length - first.search.length);
  const byFirstUnit = new Map<string, typeof longestFirst>();
  for (const rule of longestFirst) addToGroup(byFirstUnit, rule.search[0], rule);
  let result = '';
  let copied = 0;
  for (let at = 0; at < text.length; ) {
    const rule = byFirstUnit.get(text[at])?.find(({ search }) => text.startsWith(search, at));
    if (rule !== undefined) {
      result += text.slice(copied, at) + rule.replacement;
      at += rule.search.length;
      copied = at;
    } else {
      if (between !== '' && at > copied) {
        result += text.slice(copied, at) + between;
        copied = at;
      }
      at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
    }
    checkLength(context, result.length);
  }
  return result + text.slice(copied);
}

/** str:replace(). As in libexslt, nodes stand for their string-values and the result is one text node. */
export function replace(context: CallContext, text: string, search: Value, replacement: Value): NodeSet {
  const searches = textsOf(context, search);
  const replacements = textsOf(context, replacement);
  const result =
    searches.length === 1 && searches[0] !== ''
      ? replaceOne(context, text, searches[0], replacements[0] ?? '')
      : replaceMany(context, text, searches, replacements);
  return textNodeOf(context, result);
}
