import type { StripRule } from '../../tree/builder.js';

/** One name test of xsl:strip-space or xsl:preserve-space. What is absent is not tested. */
export interface SpaceRule {
  readonly uri?: string;
  readonly local?: string;
  readonly strip: boolean;
}

/** For the names of one table. Since 2.0, white space where a DTD allows no text is not in the data model at all. */
export function stripRuleOf(rules: readonly SpaceRule[], dropsIgnorable: boolean): StripRule | undefined {
  if (!dropsIgnorable && !rules.some(({ strip }) => strip)) return undefined;
  const byLabel: (boolean | undefined)[] = [];
  return ({ label, uri, local }, hasElementContent) => {
    if (hasElementContent && dropsIgnorable) return true;
    while (byLabel.length <= label) byLabel.push(undefined);
    byLabel[label] ??=
      rules.find((rule) => (rule.uri ?? uri) === uri && (rule.local ?? local) === local)?.strip === true;
    return byLabel[label];
  };
}
