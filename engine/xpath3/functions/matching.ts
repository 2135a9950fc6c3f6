import { shown } from '../../base/characters.js';
import { tokensOf } from '../../core/values/strings.js';
import { Kind } from '../../tree/kind.js';
import { raise } from '../../xdm/errors.js';
import { EMPTY, type Sequence } from '../../xdm/items.js';
import { Builder } from '../../xdm/nodes/builder.js';
import { compileRegex, type Regex } from '../regex/regex.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, FUNCTION_NAMESPACE, fnAt } from './definition.js';

/* F&O 3.1, section 5.6. */

function regexAt(site: CallSite, pattern: string, flags: string): Regex {
  const regex = site.cached(pattern, () => compileRegex(pattern, flags));
  return regex.flags === flags ? regex : compileRegex(pattern, flags);
}

function dividerAt(site: CallSite, pattern: string, flags: string): Regex {
  const regex = regexAt(site, pattern, flags);
  if (regex.matchesEmpty(site.machine)) {
    const hint = 'make it need at least one character, such as with + in place of *';
    raise('FORX0003', `the regular expression "${shown(pattern)}" matches the empty string`, hint);
  }
  return regex;
}

function tokenize(site: CallSite, text: string | undefined, pattern: string, flags: string): Sequence {
  const regex = dividerAt(site, pattern, flags);
  return text ? regex.split(site.machine, text) : EMPTY;
}

function words(site: CallSite, text = ''): Sequence {
  if (text.length < site.limits.items) return tokensOf(text);
  return compileRegex('\\s+', '')
    .split(site.machine, text)
    .filter((word) => word !== '');
}

function analyzeString(site: CallSite, input: string | undefined, pattern: string, flags: string): number {
  const { machine, tree } = site;
  const regex = dividerAt(site, pattern, flags);
  const text = input ?? '';
  const builder = machine.part(Builder);
  const [result, match, nonMatch, group] = ['analyze-string-result', 'match', 'non-match', 'group'].map((local) =>
    tree.names.name(Kind.Element, '', local, FUNCTION_NAMESPACE),
  );
  const numberName = tree.names.name(Kind.Attribute, '', 'nr', '');
  let written = 0;

  const writeUpTo = (offset: number): void => {
    builder.text(text.slice(written, offset));
    written = Math.max(written, offset);
  };
  const endAt = (offset: number): void => {
    writeUpTo(offset);
    builder.endElement();
  };
  const writeNonMatch = (end: number): void => {
    if (end === written) return;
    builder.startElement(nonMatch);
    endAt(end);
  };
  const holds = (outer: number, inner: number): boolean =>
    inner === outer || (inner > outer && holds(outer, regex.parents[inner]));

  builder.begin();
  builder.startElement(result);
  for (const spans of regex.spans(machine, text)) {
    const startOf = (number: number): number => spans[2 * number];
    const endOf = (number: number): number => spans[2 * number + 1];
    writeNonMatch(startOf(0));
    builder.startElement(match);
    const open = [0];
    for (const number of [...regex.parents.keys()].sort((left, right) => startOf(left) - startOf(right))) {
      if (number === 0 || startOf(number) < written) continue;
      // A group in a loop may keep a match from an earlier round, outside that of the group around it.
      while (!holds(open[0], number) || endOf(number) > endOf(open[0])) endAt(endOf(open.shift() as number));
      writeUpTo(startOf(number));
      builder.startElement(group);
      builder.attribute(numberName, `${number}`);
      open.unshift(number);
    }
    for (const number of open) endAt(endOf(number));
  }
  writeNonMatch(text.length);
  builder.endElement();
  return builder.finish(site.data.baseUri);
}

export const MATCHING_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('matches(xs:string?, xs:string, xs:string = "") as xs:boolean', (site, text, pattern, flags) =>
    regexAt(site, pattern, flags).test(site.machine, text ?? ''),
  ),
  fnAt('replace(xs:string?, xs:string, xs:string, xs:string = "") as xs:string', (site, text, pattern, by, flags) =>
    dividerAt(site, pattern, flags).replace(site.machine, text ?? '', by),
  ),
  fnAt('tokenize(xs:string?) as xs:string*', words),
  fnAt('tokenize(xs:string?, xs:string, xs:string = "") as xs:string*', tokenize),
  fnAt('analyze-string(xs:string?, xs:string, xs:string = "") as element(fn:analyze-string-result)', analyzeString, {
    creative: true,
  }),
];
