import { Kind } from '../../tree/kind.js';
import { eitherItem, nodeOfKind, one } from '../../xdm/sequence-type.js';
import { Literal } from '../../xpath3/expressions/basic.js';
import { Variable } from '../../xpath3/expressions/expression.js';
import { patternsIn } from '../instructions/patterns.js';
import { modeNamed } from '../instructions/templates.js';
import type { Mode, Pattern, Rule, Template } from '../link/model.js';
import { isDecimal } from '../read/prepare.js';

/** Undefined for `#all`. */
function modesOf({ element, owner }: Template): Mode[] | undefined {
  const tokens = element.isXslt && element.has('mode') ? element.tokens('mode') : ['#default'];
  const isAll = tokens.includes('#all');
  const isWrong = (token: string, index: number): boolean =>
    tokens.indexOf(token) < index || (token[0] === '#' && !['#all', '#default', '#unnamed'].includes(token));
  if (tokens.length === 0 || tokens.some(isWrong) || (isAll && tokens.length > 1))
    element.fail('XTSE0550', `"${element.get('mode')}" is not a list of different modes`, 'mode');
  const isOverride = element.parent?.is('override') === true;
  if (
    isOverride &&
    (isAll || tokens.includes('#unnamed') || (tokens.includes('#default') && element.defaultMode === ''))
  ) {
    element.fail('XTSE3440', 'a rule in xsl:override must name a mode of the used package');
  }
  if (isAll) return undefined;
  return tokens.map((token) => {
    const mode = isOverride
      ? owner
          .usedBy(element)
          .find('mode', token === '#default' ? element.defaultMode : element.resolve(token, 'mode').expanded)
      : modeNamed(owner.contextAt(element), token);
    if (!isOverride && mode?.owner !== owner)
      element.fail('XTSE3050', `the mode ${token} belongs to another package`, 'mode', 'put the rule in xsl:override');
    if (isOverride && owner.usedBy(element).entries.get(`mode ${mode?.name}`)?.visibility !== 'public') {
      element.fail(
        mode === undefined ? 'XTSE3058' : 'XTSE3060',
        `the used package has no public mode ${token}`,
        'mode',
      );
    }
    return mode as Mode;
  });
}

const rootPattern = (): Pattern => ({
  type: nodeOfKind(Kind.Root),
  item: new Variable(one(nodeOfKind(Kind.Root))),
  condition: new Literal(true),
  priority: -0.5,
});

/** Adds a template's rules to its modes. Those for all modes are returned, since not every mode is known yet. */
export function enterRules(template: Template): Rule[] {
  const { element, owner } = template;
  if (element.isXslt && !element.has('match')) return [];
  const written = element.isXslt ? element.word('priority') : undefined;
  if (written !== undefined && !isDecimal(written))
    element.fail('XTSE0530', `the priority must be a number, not "${written}"`, 'priority');
  const patterns = element.isXslt ? patternsIn(owner.contextAt(element), 'match') : [rootPattern()];
  template.matched = patterns.map(({ item }) => item.type.item).reduce(eitherItem);
  const rules = patterns.map((pattern) => ({
    template,
    pattern,
    priority: written === undefined ? pattern.priority : Number(written),
    rank: 0,
  }));
  const modes = modesOf(template);
  for (const mode of new Set(modes)) for (const rule of rules) mode.rules.push({ ...rule });
  return modes === undefined ? rules : [];
}

/** Negative if the first wins, and 0 if only their order in the stylesheet tells them apart. */
export function compareRules({ template: one, priority }: Rule, { template: other, priority: rival }: Rule): number {
  return (
    one.owner.depth - other.owner.depth ||
    other.element.level.precedence - one.element.level.precedence ||
    rival - priority
  );
}

/** Puts the best rule first (XSLT 3.0, section 6.4). */
export function rankRules(mode: Mode): void {
  const { rules } = mode;
  rules.sort((left, right) => compareRules(left, right) || right.template.index - left.template.index);
  for (const [index, rule] of rules.entries()) {
    const before = rules[index - 1];
    rule.rank = before?.template === rule.template && rule.template.element.has('priority') ? before.rank : index;
  }
  mode.needsSize = rules.some(({ template }) => template.frame?.focus.needsSize);
}
