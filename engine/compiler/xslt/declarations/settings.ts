import { XsltError } from '../../../base/errors.js';
import { applyOutputAttribute, OUTPUT_ATTRIBUTES } from '../../../core/results/output-settings.js';
import { splitExpandedName } from '../../../core/values/qualified-names.js';
import { tokensOf } from '../../../core/values/strings.js';
import { checkAttributes, expand, required, unknownPrefix } from '../attributes.js';
import type { StyleElement } from '../element.js';
import type { Reading } from '../expressions.js';
import { Tolerance } from '../problems.js';

const WIDTH_ATTRIBUTES = [
  ['indent-amount', 'http://xml.apache.org/xalan'],
  ['indent-amount', 'http://xml.apache.org/xslt'],
  ['indent-spaces', 'http://icl.com/saxon'],
];
const WIDEST_INDENT = 64;

export function declareOutput(element: StyleElement, { stylesheet, problems }: Reading): undefined {
  checkAttributes(element, OUTPUT_ATTRIBUTES, problems);
  for (const [local, uri] of WIDTH_ATTRIBUTES) {
    const width = element.attribute(local, uri)?.trim() ?? '';
    if (/^\d+$/.test(width)) stylesheet.output.indentWidth = Math.min(Number(width), WIDEST_INDENT);
  }
  for (const attribute of OUTPUT_ATTRIBUTES) {
    const value = element.attribute(attribute);
    try {
      if (
        value === undefined ||
        stylesheet.habits.ignoresOutput(attribute, value, element.level.precedence < stylesheet.highest)
      )
        continue;
      applyOutputAttribute(stylesheet.output, attribute, value, element.scope);
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      problems.tolerate(Tolerance.Any, element, error.message, { attribute, hint: error.hint });
    }
  }
}

export function declareAlias(element: StyleElement, { stylesheet, problems }: Reading): undefined {
  const attributes = ['stylesheet-prefix', 'result-prefix'];
  checkAttributes(element, attributes, problems);
  const [from, to] = attributes.map((attribute) => {
    const prefix = problems.contain(() => required(element, attribute, problems, Tolerance.Xsltproc))?.trim();
    if (prefix === undefined) return undefined;
    const uri = element.scope.lookup(prefix === '#default' ? '' : prefix);
    if (uri === undefined) problems.tolerate(Tolerance.Habitual, element, unknownPrefix(prefix), { attribute });
    return uri;
  });
  if (from !== undefined && to !== undefined) stylesheet.aliases.set(from, to);
}

/** xsl:strip-space and xsl:preserve-space */
export function declareSpace(element: StyleElement, { stylesheet, problems }: Reading): undefined {
  checkAttributes(element, ['elements'], problems);
  const common = { strip: element.is('strip-space'), precedence: element.level.precedence };
  const tests = problems.contain(() => required(element, 'elements', problems, Tolerance.Xsltproc));
  for (const test of tokensOf(tests ?? '')) {
    if (test === '*') stylesheet.spaceRules.push(common);
    else {
      const wildcard = test.endsWith(':*');
      const written = wildcard ? `${test.slice(0, -1)}_` : test;
      const name = problems.contain<string | undefined>(
        () => expand(element, 'elements', written, problems, Tolerance.Habitual, Tolerance.Habitual),
        () => undefined,
      );
      if (name === undefined) continue;
      const [uri, local] = splitExpandedName(name);
      const isRepeated =
        stylesheet.habits.firstDeclarationWins &&
        stylesheet.spaceRules.some(
          (rule) =>
            rule.precedence === common.precedence && rule.uri === uri && rule.local === (wildcard ? undefined : local),
        );
      if (isRepeated) continue;
      stylesheet.spaceRules.push(wildcard ? { ...common, uri } : { ...common, uri, local });
    }
  }
}
