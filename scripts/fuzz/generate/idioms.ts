// Grouping, counting, maxima and running totals, over lists that are long enough for the compiler's tables to be made.
import { optional, type Part, pieceTag } from './piece.js';
import type { Random } from './random.js';
import { allows, type Scope } from './scope.js';

const nodes = pieceTag('.');
const value = pieceTag('1');
const OPERATORS = '= = = = != &lt; &lt;= > >=';

/** Makes the values of one field. Each kind takes a sum or an ordering down another path. */
function column(scope: Scope): () => string {
  const { random } = scope;
  const spread = random.pick([2, 3, 5, 40]);
  let serial = 0;
  const fractions = allows(scope, 'fractions');
  return random.pick<() => string>([
    () => `${random.below(spread)}`,
    () => `${random.below(spread) - 1}`,
    () => `${++serial >> 1}`,
    () => `${9 - (++serial >> 2)}`,
    () => (random.oneIn(12) ? random.pick(['x', '', '01', ' 1', 'é']) : `${random.below(spread)}`),
    () => (fractions ? `${random.below(spread)}.${random.below(10)}` : '1'),
    () => (fractions ? `${random.below(1000) / 100}` : '2'),
    () => (fractions ? random.word('9007199254740992 1 1 3 -9007199254740991 -0') : '3'),
  ]);
}

/** Rows `a` and `b` with the fields `@k`, `@v` and `c`. Some hold further rows. */
export function generateRows(scope: Scope): Part {
  const { random } = scope;
  const [k, v, c] = [column(scope), column(scope), column(scope)];
  const [gaps, nests] = [random.pick([4, 1000]), random.pick([6, 30, 1000])];
  let count = 0;
  const row = (depth: number): Part => {
    const [name, number] = [random.word('a a a a a b'), ++count];
    const attributes = [random.oneIn(gaps) ? '' : ` k="${k()}"`, random.oneIn(gaps) ? '' : ` v="${v()}"`];
    const fields = (): Part =>
      random.some(random.oneIn(gaps) ? 0 : 1, random.oneIn(gaps) ? 2 : 1, () => `<c>${c()}</c>`);
    const inner = (): Part =>
      depth < 2 && count < 90 && random.oneIn(nests) ? rows(random.pick([2, 20]), depth + 1) : '';
    const content = random.oneIn(2) ? [fields(), inner()] : [inner(), fields()];
    return optional`<${name} n="${number}"${attributes}>${content}</${name}>${random.oneIn(9) ? '<!--1-->' : ''}`;
  };
  const rows = (length: number, depth: number): Part => Array.from({ length }, () => row(depth));
  return ['<r n="0">', rows(random.pick([24, 40, 80]), 0), '</r>'];
}

const field = (random: Random): string => random.word('@k @k @v @v c c @n */@k');

/** What does not depend on the candidate of a predicate. */
function probe({ random }: Scope): string {
  const own = `current()/${field(random)}`;
  return random.pick([
    own,
    own,
    own,
    `string(${own})`,
    `number(${own})`,
    random.word('$one $many $text $any $outer $at'),
  ]);
}

function compared(one: Part, other: Part, random: Random): Part {
  const operator = ` ${random.word(OPERATORS)} `;
  return random.oneIn(2) ? [one, operator, other] : [other, operator, one];
}

function test(scope: Scope): Part {
  const { random } = scope;
  const key = (): string =>
    random.oneIn(4) ? random.pick(['name()', 'string(@k)', '@n mod 3', 'number(c)', '.', '../@k']) : field(random);
  const join = (): Part => compared(key(), probe(scope), random);
  return random.oneOf<Part>(
    join,
    join,
    join,
    () => [optional`${test(scope)} and `, test(scope)],
    () => random.pick(['@k', 'c > 1', 'not(@v = 1)', 'self::a', '@n = 30', '@v != $outer', 'c != $any', '@k or $any']),
    () => random.pick(['c[2]', 'preceding-sibling::b[1]/@k = 1', 'not(@k = preceding-sibling::a/@k)']),
    // Only its guard keeps this from failing where $any is no node-set.
    () => `exsl:object-type($any) = 'node-set' and ${random.pick(['@k = $any/@k', '$any/@v'])}`,
  );
}

function predicates(scope: Scope): Part {
  const { random } = scope;
  const position = (): Part =>
    random.oneIn(2) ? random.word('1 1 2 last() last() $at $any') : compared('position()', probe(scope), random);
  const tests = random.some(0, 2, () => optional`[${random.oneIn(8) ? position() : test(scope)}]`);
  return [tests, random.oneIn(6) ? optional`[${position()}]` : ''];
}

function rowsOf(scope: Scope): Part {
  const { random } = scope;
  const far = allows(scope, 'following and preceding') ? ' preceding following' : '';
  const names = `a a a * * b c none${allows(scope, 'mixed order') ? ' node()' : ''}`;
  const sideways = (): Part => [
    `${random.word(`preceding-sibling following-sibling${far}`)}::${random.word(names)}`,
    predicates(scope),
  ];
  const origin = (): string => random.word('.. current() $row $many ancestor-or-self::* c');
  const whole = (): Part => [
    random.pick([
      '../a',
      '../../*',
      'current()/../a',
      '$row/ancestor::*/a',
      'ancestor-or-self::a[1]/*',
      'c/../../a',
      '$row/ancestor::*[2]/a',
      '../*',
      '//a',
      '/r/a',
      '(//*)',
      '$all',
      '$group',
      '$before',
      '$after',
      "key('k', @k)",
      '(preceding-sibling::a)',
      '(following-sibling::*[c])',
    ]),
    predicates(scope),
  ];
  const others = (): string =>
    random.word('. . c ancestor::* ancestor-or-self::a following-sibling::a preceding-sibling::b $row');
  return nodes`${random.oneOf<Part>(
    sideways,
    sideways,
    sideways,
    () => [origin(), '/', sideways()],
    whole,
    whole,
    () => [
      '(',
      random.oneIn(2) ? [sideways(), ' | ', others()] : [others(), ' | ', random.oneOf(sideways, whole)],
      ')',
    ],
  )}`;
}

function idiom(scope: Scope): Part {
  const { random } = scope;
  const rows = rowsOf(scope);
  const filtered = (): Part => [random.word('c @k'), '[', compared('.', probe(scope), random), ']'];
  const tail = (): Part =>
    optional`/${random.oneIn(3) ? random.oneOf(filtered, () => random.word('descendant::c .//@v c[1] c[.>1]')) : field(random)}`;
  const own = (): string => (random.oneIn(2) ? field(random) : probe(scope));
  return value`${random.oneOf<Part>(
    () => ['count(', rows, random.oneIn(2) ? tail() : '', ')'],
    () => ['sum(', rows, tail(), ')'],
    () => ['sum(', rows, tail(), ')'],
    () => compared(own(), [rows, tail()], random),
    () => compared(own(), [rows, tail()], random),
    () => compared(['count(', rows, ')'], random.word('0 1'), random),
    () => ['concat(', rows, '/@n, not(', rows, tail(), '))'],
  )}`;
}

/** The declarations, and the content of the template `main`. */
export function generateIdioms(scope: Scope): { declarations: Part; main: Part } {
  const { random } = scope;
  const shown = random.some(5, 5, () =>
    random.oneOf(
      () => optional`<xsl:value-of select="${idiom(scope)}"/>,`,
      () => optional`<xsl:value-of select="${idiom(scope)}"/>,`,
      () =>
        optional`<xsl:for-each select="${random.word('c .. @k')}"><xsl:value-of select="${idiom(scope)}"/></xsl:for-each>,`,
      () => optional`<xsl:for-each select="${rowsOf(scope)}"><xsl:value-of select="@n"/>.</xsl:for-each>,`,
    ),
  );
  const locals = Object.entries({
    row: '.',
    one: '@k',
    many: 'c',
    at: 'position()',
    group: "key('k', @k)",
    before: random.pick(['preceding-sibling::a', 'preceding-sibling::*[@k]/c', 'preceding-sibling::a[@k = $one]']),
    after: allows(scope, 'following and preceding') ? 'following::a' : 'following-sibling::a',
  }).map(([name, select]) => `<xsl:variable name="${name}" select="${select}"/>`);
  const content = [locals, '<xsl:variable name="text"><xsl:value-of select="@v"/></xsl:variable>', shown, '\n'];
  const order = random.oneIn(3) ? optional`<xsl:sort select="@n mod 7"/>` : '';
  const select = random.word('//*[@n] //*[@n] /r/* //c');
  const given = random.pick(['1', "'1'", 'true()', 'false()', '/r/a[3]', '/r/a/@k', '$outer']);
  const passed = `<xsl:with-param name="outer" select="$outer"/><xsl:with-param name="any" select="${given}"/>`;
  const loop = random.oneIn(2)
    ? [
        '<xsl:variable name="any" select="$anything"/>',
        `<xsl:for-each select="${select}">`,
        order,
        content,
        '</xsl:for-each>',
      ]
    : [`<xsl:apply-templates mode="row" select="${select}">`, order, passed, '</xsl:apply-templates>'];
  const pattern = random.pick([
    'a[not(@k = preceding-sibling::a/@k)]',
    'a[not(c &lt; ../a/c)]',
    'b[count(following-sibling::b) = 2]',
  ]);
  return {
    declarations: [
      `<xsl:key name="k" match="a" use="@k"/><xsl:variable name="all" select="//a"/><xsl:param name="anything" select="${given === '$outer' ? 2 : given}"/>\n`,
      [
        '<xsl:template mode="row" match="*"><xsl:param name="outer"/><xsl:param name="any"/>',
        content,
        '</xsl:template>\n',
      ],
      optional`<xsl:template mode="row" match="${pattern}">!</xsl:template>\n`,
    ],
    main: [
      '<xsl:for-each select="/r/*[position() &lt; 3]"><xsl:variable name="outer" select="position()"/>',
      loop,
      '</xsl:for-each>',
    ],
  };
}
