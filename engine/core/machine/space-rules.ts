import type { StripRule } from '../../tree/builder.js';

/** One name test of xsl:strip-space or xsl:preserve-space. What is absent is not tested. */
export interface SpaceRule {
  readonly uri?: string;
  readonly local?: string;
  readonly strip: boolean;
}

/** For the names of one table. */
export function stripRuleOf(rules: readonly SpaceRule[]): StripRule | undefined {
  if (!rules.some(({ strip }) => strip)) return undefined;
  const byLabel: (boolean | undefined)[] = [];
  return ({ label, uri, local }) => {
    while (byLabel.length <= label) byLabel.push(undefined);
    byLabel[label] ??=
      rules.find((rule) => (rule.uri ?? uri) === uri && (rule.local ?? local) === local)?.strip === true;
    return byLabel[label];
  };
}
