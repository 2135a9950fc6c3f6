import type { SpaceRule } from '../../core/machine/space-rules.js';
import { Kind } from '../../tree/kind.js';
import { nameTestsIn } from '../instructions/try.js';
import type { Package } from '../link/package.js';

/** Best first (XSLT 3.0, section 4.4.2). */
export function spaceRulesOf(owner: Package): SpaceRule[] {
  const elements = [...owner.declared('strip-space'), ...owner.declared('preserve-space')].sort(
    (left, right) => right.node - left.node,
  );
  const rules = elements.flatMap((element) =>
    nameTestsIn(element, 'elements', Kind.Element).map(({ uri, local }) => ({
      uri,
      local,
      strip: element.is('strip-space'),
      element,
    })),
  );
  const seen = new Map<string, boolean>();
  for (const { uri, local, strip, element } of rules) {
    const key = JSON.stringify([uri, local, element.level.precedence]);
    if (seen.get(key) === !strip)
      element.fail('XTSE0270', 'the same elements have their white space both stripped and preserved');
    seen.set(key, strip);
  }
  const parts = ({ uri, local }: SpaceRule): number => Number(uri !== undefined) + Number(local !== undefined);
  return rules
    .sort((left, right) => right.element.level.precedence - left.element.level.precedence || parts(right) - parts(left))
    .map(({ uri, local, strip }) => ({ uri, local, strip }));
}
