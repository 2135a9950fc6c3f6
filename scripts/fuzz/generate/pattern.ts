import { nodeTest, predicates } from './path.js';
import { optional, type Part, pieceTag } from './piece.js';
import { allows, type Scope } from './scope.js';

const pattern = pieceTag('*');

/** A pattern with no `|`. Unless it starts at the root or with a call, `//` before it selects what it matches. */
export function relativePattern(outer: Scope): Part {
  const scope = { ...outer, inPattern: true, depth: 2 };
  const { random } = scope;
  const rich = allows(scope, 'rich patterns');
  const filters = (): Part => predicates(scope, rich ? [0, 0, 1, 1, 2] : [0, 1]);
  const above = random.some(0, random.pick([0, 1, 2]), () => {
    return optional`${random.word('a b * * r')}${filters()}${rich ? random.word('/ //') : '/'}`;
  });
  const last = rich && random.oneIn(6) ? random.word('@k @* attribute::v @p:* @node()') : nodeTest(scope);
  return pattern`${above}${last}${filters()}`;
}

export function generatePattern(scope: Scope): Part {
  const { random } = scope;
  const starts = allows(scope, 'rich patterns')
    ? `/ /*/ // id('i3')// ${scope.inKey ? '/r//' : "key('k1','1')/"}`
    : '/*/';
  const alternative = (): Part => [random.oneIn(6) ? optional`${random.word(starts)}` : '', relativePattern(scope)];
  return pattern`${alternative()}${random.oneIn(4) ? optional` | ${alternative()}` : ''}`;
}
