import { type Part, pieceTag } from './piece.js';
import type { Random } from './random.js';

/* Stylesheets of XSLT 3.0 for `generateDocument`'s documents. Each part is made for a type, so none raises an error. */

type Sort = 'nodes' | 'integers' | 'integer' | 'strings' | 'string' | 'boolean';

const SIMPLEST: Record<Sort, string> = {
  nodes: '.',
  integers: '1',
  integer: '1',
  strings: "'x'",
  string: "'x'",
  boolean: 'true()',
};
const TYPES: Record<Sort, string> = {
  nodes: 'node()*',
  integers: 'xs:integer*',
  integer: 'xs:integer',
  strings: 'xs:string*',
  string: 'xs:string',
  boolean: 'xs:boolean',
};
const SORTS = Object.keys(TYPES) as Sort[];
const AXES =
  'child:: child:: descendant:: parent:: ancestor:: ancestor-or-self:: following-sibling:: preceding-sibling:: following:: preceding:: self:: descendant-or-self::';
const TESTS = 'a a b c p:a * * node() text() *:a element(b)';
const instruction = pieceTag('');

/** The context item is always a node. */
class Generator {
  constructor(
    private readonly random: Random,
    private readonly depth: number,
    /** How to refer to values of each sort. */
    private readonly known: readonly (readonly [Sort, string])[],
    /** It may call templates and functions. */
    private readonly mayCall: boolean,
  ) {}

  private get inner(): Generator {
    return new Generator(this.random, this.depth - 1, this.known, this.mayCall);
  }

  private with(sort: Sort, text: string): Generator {
    return new Generator(this.random, this.depth - 1, [...this.known, [sort, text]], this.mayCall);
  }

  /** Saxon has no current() in an inline function. */
  private get closed(): Generator {
    const known = this.known.map(([sort, text]) => [sort, text.replace('current()', '.')] as const);
    return new Generator(this.random, this.depth, known, this.mayCall);
  }

  private get name(): string {
    return `v${this.known.length}`;
  }

  value(sort: Sort): Part {
    const { random, inner, name } = this;
    const piece = pieceTag(SIMPLEST[sort]);
    const known = this.known.filter(([each]) => each === sort || `${each}s` === sort);
    if (known.length > 0 && random.oneIn(this.depth > 0 ? 4 : 2)) return piece`${random.pick(known)[1]}`;
    if (this.depth <= 0) return piece`(${this.leaf(sort)})`;
    if (!random.oneIn(5)) return piece`(${this[sort]()})`;
    const other = random.pick(SORTS);
    return random.oneOf(
      () => piece`(if (${inner.value('boolean')}) then ${inner.value(sort)} else ${inner.value(sort)})`,
      () => piece`(let $${name} := ${inner.value(other)} return ${this.with(other, `$${name}`).value(sort)})`,
      () => piece`(map { 'k': ${inner.value(sort)} }?k)`,
      () => piece`([1, ${inner.value(sort)}](2))`,
      () =>
        piece`(. ! function ($${name}, $n) { $n ! ${this.with(other, `$${name}`).closed.value(sort)} }(${inner.value(other)}, .))`,
      this.mayCall && (() => piece`f:${sort}(., ${inner.value(sort)})`),
    );
  }

  private leaf(sort: Sort): string {
    const { random } = this;
    if (sort === 'nodes') return random.word('. * @k @* .. //a //b /r/* ../* ../a node() //*[@k]');
    if (sort === 'boolean') return random.word('true() false() boolean(@k) exists(b)');
    if (sort.startsWith('integer')) return random.word('0 1 2 3 count(*) count(ancestor::*) 9007199254740993');
    return random.word("'' 'x' '1' '2' string(@k) string(@v) name() 'é😀'");
  }

  private predicate(): Part {
    const { random, inner } = this;
    return random.oneOf<Part>(
      () => '',
      () => instruction`[${inner.value('boolean')}]`,
      () => instruction`[${random.word('1 2 last() position()>1 position()&lt;3 last()-1')}]`,
      () =>
        instruction`[@${random.word('k v')} = ${random.pick([...this.known.filter(([sort]) => /^(string|nodes)/.test(sort)), ['', '../@k']])[1]}]`,
    );
  }

  nodes(): Part {
    const { random, inner, name } = this;
    const nodes = (): Part => inner.value('nodes');
    const step = (): Part => [random.word(AXES), random.word(TESTS), this.predicate()];
    return random.oneOf<Part>(
      () => [nodes(), random.word('/ / //'), step()],
      () => [nodes(), '/', step(), '/', random.oneIn(2) ? step() : '@k'],
      () => [nodes(), this.predicate(), this.predicate()],
      () => [nodes(), ` ${random.word('| except intersect , !')} `, nodes()],
      () => [`for $${name} in `, nodes(), '[position() le 4] return ', this.with('nodes', `$${name}`).value('nodes')],
      () => [`${random.word('reverse tail head outermost')}(`, nodes(), ')'],
      () => ['subsequence(', nodes(), `, ${random.below(3)}, ${random.below(4)})`],
      () => ["key('k', ", inner.value('strings'), ')'],
    );
  }

  integers(): Part {
    const { random, inner, name } = this;
    return random.oneOf<Part>(
      () => [`${random.below(3)} to `, inner.value('integer'), ' mod 5'],
      () => [inner.value('integers'), ', ', inner.value('integers')],
      () => [inner.value('nodes'), ' ! ', inner.value('integer')],
      () => [inner.value('nodes'), '/@n/xs:integer(.)'],
      () => [
        `for $${name} in `,
        inner.value('integers'),
        '[position() le 4] return ',
        this.with('integer', `$${name}`).value('integers'),
      ],
      () => [inner.value('integers'), `[${random.pick(['. mod 2 = 0', '.', 'last()', '. gt position()'])}]`],
      () => [`${random.word('sort distinct-values reverse')}(`, inner.value('integers'), ')'],
      () => ['index-of(', inner.value('strings'), ', ', inner.value('string'), ')'],
    );
  }

  integer(): Part {
    const { random, inner } = this;
    return random.oneOf<Part>(
      () => [inner.value('integer'), ` ${random.word('+ - *')} `, inner.value('integer')],
      () => [inner.value('integer'), ` ${random.word('idiv mod')} ${random.word('2 -3 97')}`],
      () => ['count(', inner.value(random.pick(SORTS)), ')'],
      () => ['sum(', inner.value('integers'), ')'],
      () => ['string-length(', inner.value('string'), ')'],
      () => ['xs:integer(round(', inner.value('integer'), ' * 0.35))'],
      () => ['fold-left(', inner.value('integers'), ', 0, function ($sum, $each) { ($sum * 3 + $each) mod 1000 })'],
    );
  }

  strings(): Part {
    const { random, inner } = this;
    return random.oneOf<Part>(
      () => [inner.value('nodes'), ' ! ', inner.value('string')],
      () => [inner.value('strings'), ', ', inner.value('strings')],
      () => ['tokenize(', inner.value('string'), ", '[ 1]')"],
      () => [`${random.word('sort distinct-values')}(`, inner.value('strings'), ')'],
    );
  }

  string(): Part {
    const { random, inner } = this;
    return random.oneOf<Part>(
      () => [inner.value('string'), ' || ', inner.value(random.pick(['string', 'integer', 'boolean']))],
      () => ['string-join(', inner.value(random.pick(['strings', 'integers'])), "[position() le 9], '-')"],
      () => ['string(', inner.value('nodes'), '[1])'],
      () => ['substring(', inner.value('string'), `, ${random.below(3)}, 4)`],
      () => ['replace(', inner.value('string'), ", '(\\d)|x', '[$1]')"],
      () => ['string(', inner.value('integer'), ` div ${random.word('4 8e0 0.5')})`],
    );
  }

  boolean(): Part {
    const { random, inner, name } = this;
    const general = (): string => ` ${random.word('= = != &lt; >=')} `;
    return random.oneOf<Part>(
      () => [
        inner.value(random.pick(['nodes', 'strings'])),
        general(),
        inner.value(random.pick(['nodes', 'strings', 'string'])),
      ],
      () => [inner.value('integers'), general(), inner.value('integers')],
      () => [inner.value('nodes'), '/@n', general(), `${random.below(9)}`],
      () => [inner.value('integer'), ` ${random.word('eq ne lt ge')} `, inner.value('integer')],
      () => [inner.value('boolean'), ` ${random.word('and or')} `, inner.value('boolean')],
      () => [`${random.word('not exists empty')}(`, inner.value('nodes'), ')'],
      () => [
        `${random.word('some every')} $${name} in `,
        inner.value('nodes'),
        '[position() le 6] satisfies ',
        this.with('nodes', `$${name}`).value('boolean'),
      ],
      () => [
        inner.value(random.pick(SORTS)),
        ` instance of ${random.word('element()+ xs:integer node()? xs:string* item()')}`,
      ],
    );
  }

  /** What shows a value of any sort. */
  private shown(): Part {
    const sort = this.random.pick(SORTS);
    const value = new Generator(this.random, 3, this.known, this.mayCall).value(sort);
    return sort === 'nodes' ? ['subsequence(', value, ', 1, 12) ! (name() || ancestor-or-self::*[1]/@n)'] : value;
  }

  body(): Part {
    const { random, name } = this;
    const sort = random.pick(SORTS);
    const first = random.some(1, 2, () => this.instruction());
    if (this.depth <= 0 || random.oneIn(2)) return first;
    const type = random.oneIn(2) ? ` as="${TYPES[sort]}"` : '';
    return [
      first,
      `<xsl:variable name="${name}"${type} select="`,
      this.expression(sort),
      '"/>',
      this.with(sort, `$${name}`).body(),
    ];
  }

  private expression(sort: Sort): Part {
    return new Generator(this.random, 2, this.known, this.mayCall).value(sort);
  }

  private instruction(): Part {
    const { random, inner, name } = this;
    const nodes = (): Part => ['subsequence(', this.expression('nodes'), ', 1, 6)'];
    const sort = (): Part =>
      random.oneIn(3)
        ? instruction`<xsl:sort select="${this.expression(random.pick(['string', 'integer']))}" order="${random.word('ascending descending')}"/>`
        : '';
    const pattern = (): string => random.pick(['a', 'b[@k]', '*[1]', 'a/b', 'r//a[last()]', "*[@k = '1']", 'text()']);
    const isLeaf = this.depth <= 0;
    return random.oneOf<Part>(
      () => instruction`<xsl:value-of select="${this.shown()}"/>`,
      () => instruction`<xsl:sequence select="${this.shown()}"/>`,
      () => instruction`<e a="{${this.shown()} }"/>`,
      () => instruction`<xsl:copy-of select="${nodes()}[not(. instance of attribute())][1]"/>`,
      !isLeaf && (() => instruction`<xsl:if test="${this.expression('boolean')}">${inner.body()}</xsl:if>`),
      !isLeaf &&
        (() =>
          instruction`<xsl:for-each select="${nodes()}">${sort()}<i p="{position()}/{last()}">${inner.body()}</i></xsl:for-each>`),
      !isLeaf &&
        (() => {
          const method = random.oneOf<Part>(
            () => ['group-by="', this.expression('strings'), '"'],
            () => ['group-adjacent="', this.expression('boolean'), '"'],
            () => `group-${random.word('starting ending')}-with="${pattern()}"`,
          );
          return instruction`<xsl:for-each-group select="${nodes()}" ${method}>${sort()}<g n="{count(current-group())}">${inner.body()}</g></xsl:for-each-group>`;
        }),
      !isLeaf &&
        (() => {
          const loop = this.with('integer', `$${name}`);
          return instruction`<xsl:iterate select="${nodes()}"><xsl:param name="${name}" select="0"/><xsl:on-completion select="$${name}"/>${loop.body()}<xsl:choose><xsl:when test="${loop.expression('boolean')}"><xsl:next-iteration><xsl:with-param name="${name}" select="${loop.expression('integer')} mod 7"/></xsl:next-iteration></xsl:when><xsl:otherwise><xsl:break/></xsl:otherwise></xsl:choose></xsl:iterate>`;
        }),
      !isLeaf &&
        (() =>
          instruction`<t><xsl:variable name="tree"><r>${inner.body()}</r></xsl:variable><xsl:value-of select="count($tree//node()), string-length($tree)"/><xsl:copy-of select="$tree/r/*[last()]"/></t>`),
      !isLeaf &&
        (() =>
          instruction`<xsl:try><y>${inner.body()}</y><xsl:sequence select="if (${this.expression('boolean')}) then error() else ()"/><xsl:catch>caught</xsl:catch></xsl:try>`),
      this.mayCall &&
        (() =>
          instruction`<xsl:apply-templates select="${nodes()}" mode="m">${sort()}<xsl:with-param name="p" select="${this.expression('integer')}" tunnel="${random.word('yes no')}"/></xsl:apply-templates>`),
    );
  }
}

/** With the parameter `depth`, its work is done below that many calls. */
export function generateLaterStylesheet(random: Random): Part {
  const plain = (depth: number, ...known: (readonly [Sort, string])[]): Generator =>
    new Generator(random, depth, known, false);
  const functions = SORTS.map((sort) => {
    const type = (): string => (random.oneIn(3) ? '' : ` as="${TYPES[sort]}"`);
    const body = plain(2, [sort, '$value']).value(sort);
    return [
      `<xsl:function name="f:${sort}"${type()}><xsl:param name="node"/><xsl:param name="value"${type()}/><xsl:for-each select="$node"><xsl:sequence select="`,
      body,
      '"/></xsl:for-each></xsl:function>\n',
    ];
  });
  const rules = ['node() | @* | /', 'a', 'a[@k]/b', '*[@k = ../@k]', 'b[2]', 'r//*[last()]'].map(
    (pattern, index) =>
      instruction`<xsl:template match="${pattern}" mode="m" priority="${index}"><xsl:param name="p" select="0" tunnel="${random.word('yes no')}"/><m${index}>${plain(1, ['integer', '$p']).body()}${index > 0 && random.oneIn(2) ? '<xsl:next-match/>' : ''}</m${index}></xsl:template>\n`,
  );
  const checks = random.some(
    4,
    8,
    () =>
      instruction`<c>${new Generator(
        random,
        2,
        [
          ['nodes', '$global'],
          ['nodes', 'current()'],
        ],
        true,
      ).body()}</c>\n`,
  );
  return [
    '<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:f" xmlns:p="urn:p" exclude-result-prefixes="#all">\n',
    '<xsl:param name="depth" select="0"/><xsl:key name="k" match="*" use="@k"/><xsl:variable name="global" select="//*[@v]"/>\n',
    functions,
    rules,
    '<xsl:template match="/" name="main"><xsl:param name="left" select="number($depth)"/><xsl:choose><xsl:when test="$left gt 0"><xsl:call-template name="main"><xsl:with-param name="left" select="$left - 1"/></xsl:call-template><xsl:text/></xsl:when>\n',
    '<xsl:otherwise><out><xsl:for-each select="(//*)[position() le 8]">\n',
    checks,
    '</xsl:for-each></out></xsl:otherwise></xsl:choose></xsl:template></xsl:stylesheet>',
  ];
}
