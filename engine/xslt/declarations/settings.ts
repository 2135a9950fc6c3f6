import { XsltError } from '../../errors.js';
import { applyOutputAttribute, OUTPUT_ATTRIBUTES } from '../../runtime/output-settings.js';
import { resolveName, splitExpandedName } from '../../runtime/qualified-names.js';
import { tokensOf } from '../../runtime/strings.js';
import { checkAttributes, expand, required } from '../attributes.js';
import type { StyleElement } from '../element.js';
import type { Reading } from '../expressions.js';

export function declareOutput(element: StyleElement, { stylesheet, problems }: Reading): undefined {
  checkAttributes(element, OUTPUT_ATTRIBUTES, problems);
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
      problems.questionable(element, error.message, { attribute, hint: error.hint });
    }
  }
}

export function declareAlias(element: StyleElement, { stylesheet, problems }: Reading): undefined {
  const attributes = ['stylesheet-prefix', 'result-prefix'];
  checkAttributes(element, attributes, problems);
  const [from, to] = attributes.map((attribute) => {
    const prefix = required(element, attribute, problems)?.trim() ?? '';
    const uri = element.scope.lookup(prefix === '#default' ? '' : prefix);
    if (uri === undefined && !stylesheet.habits.lenientStylesheets)
      problems.report(element, 'UNKNOWN_PREFIX', `the prefix "${prefix}" is not declared`, { attribute });
    return uri;
  });
  if (from !== undefined && to !== undefined) stylesheet.aliases.set(from, to);
}

/** xsl:strip-space and xsl:preserve-space */
export function declareSpace(element: StyleElement, { stylesheet, problems }: Reading): undefined {
  checkAttributes(element, ['elements'], problems);
  const common = { strip: element.is('strip-space'), precedence: element.level.precedence };
  for (const test of tokensOf(required(element, 'elements', problems) ?? '')) {
    if (test === '*') stylesheet.spaceRules.push(common);
    else {
      const wildcard = test.endsWith(':*');
      const written = wildcard ? `${test.slice(0, -1)}_` : test;
      if (stylesheet.habits.lenientStylesheets && resolveName(written, element.scope) === undefined) continue;
      const [uri, local] = splitExpandedName(expand(element, 'elements', written, problems));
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
