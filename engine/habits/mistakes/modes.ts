import { suggestion } from '../../base/likeness.js';
import type { CompileEnvironment } from '../../compiler/xslt/habits.js';
import type { Mode } from '../../compiler/xslt/model.js';
import type { Stylesheet } from '../../compiler/xslt/stylesheet.js';
import { placeOf } from '../../tree/location.js';

/** Each takes a pass over the names of all the modes. */
const MOST_SUSPECTS = 50;

const lettersOf = (name: string): string => name.replace(/\d/g, '');

/** Names that differ by a number, as pass1 and pass2 do, or are as short as a and b, differ on purpose. */
function likelyMeant(name: string, modes: readonly (readonly [string, Mode])[]): string | undefined {
  if (name.length < 3) return undefined;
  const letters = lettersOf(name);
  const others = modes.map(([other]) => other).filter((other) => Math.abs(other.length - name.length) <= 2);
  return suggestion(
    name,
    others.filter((other) => lettersOf(other) !== letters),
  );
}

/**
 * A mode may well have no rules, or never be applied: a library offers it, or a caller starts in it. So only one whose
 * name is close to that of another gets a warning.
 */
export function warnOfMisspeltModes({ modes }: Stylesheet, environment: CompileEnvironment): void {
  const named = [...modes].filter(([name]) => name !== '');
  const withRules = named.filter(([, { rules }]) => rules.length > 0);
  const inUse = withRules.filter(([, { appliedBy }]) => appliedBy !== undefined);
  const suspects = named.filter(([, { rules, appliedBy }]) => rules.length > 0 !== (appliedBy !== undefined));
  for (const [name, { rules, appliedBy }] of suspects.slice(0, MOST_SUSPECTS)) {
    const hint = likelyMeant(name, appliedBy === undefined ? inUse : withRules);
    if (hint === undefined) continue;
    const { tree, node } = appliedBy ?? rules[0].template.element;
    const { uri, line, column } = placeOf(tree, node);
    const fault = appliedBy === undefined ? 'no xsl:apply-templates' : 'no template';
    environment.report({ kind: 'warning', text: `${fault} has the mode "${name}": ${hint}`, uri, line, column });
  }
}
