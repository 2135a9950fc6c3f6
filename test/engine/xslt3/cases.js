// [what it shows, a template's body, declarations, the result or the error's code, static declarations]. Saxon-HE 12.5 agrees.
const value = (select) => `<xsl:value-of select="${select}"/>`;
const template = (attributes, body) => `<xsl:template ${attributes}>${body}</xsl:template>`;
const fn = (name, parameters, body, attributes = '') =>
  `<xsl:function name="f:${name}" ${attributes}>${parameters.map((each) => `<xsl:param name=${each}/>`).join('')}${body}</xsl:function>`;
const ROWS = `<xsl:variable name="rows"><xsl:for-each select="1 to 40"><r id="{.}" to="{41 - .}" k="{. mod 3}"/></xsl:for-each></xsl:variable>`;

export const CASES = [
  ['an IBAN keeps its digits', value("xs:integer('370400440532013000131489') mod 97"), '', '1'],
  ['decimals are exact', value('0.1 + 0.2 eq 0.3, 1.10 * 3, 1 div 8'), '', 'true 3.3 0.125'],
  [
    'a value keeps its subtype through a parameter',
    value('f:same(xs:byte(1)) instance of xs:byte'),
    fn('same', ['"n" as="xs:integer"'], '<xsl:sequence select="$n"/>', 'as="xs:integer"'),
    'true',
  ],
  [
    'values get a space between them, and text nodes do not',
    '<o><xsl:sequence select="1, 2"/>{3}{4}<xsl:sequence select="5"/></o>',
    '',
    '<o>1 2345</o>',
  ],
  [
    'text nodes are joined in an attribute value template',
    '<o a="{f:texts()}"/>',
    fn('texts', [], '<xsl:text>a</xsl:text><xsl:text>b</xsl:text>'),
    '<o a="ab"/>',
  ],
  [
    'a parameter with no value is an empty string, wherever it is declared',
    '<xsl:call-template name="t"/>',
    `${template('name="t"', value("$p = ''"))}<xsl:param name="p"/>`,
    'true',
  ],
  [
    'an unused variable raises no error',
    '<xsl:variable name="v" select="xs:integer($text)"/><xsl:if test="$text castable as xs:integer">{$v}</xsl:if><xsl:if test="$text = \'1\'">{$v}</xsl:if>ok',
    '<xsl:param name="text" select="\'x\'"/>',
    'ok',
  ],
  [
    'xsl:try does not catch the error of a variable outside it',
    '<xsl:variable name="v" select="1 div $zero"/><xsl:try>{$v}<xsl:catch/></xsl:try>',
    '<xsl:param name="zero" select="0"/>',
    'FOAR0001',
  ],
  [
    'xsl:try drops what was written, and half-made trees',
    '<o><xsl:try><a><b/><xsl:sequence select="error(xs:QName(\'f:own\'), \'why\', 7)"/></a><xsl:catch errors="f:*">{$err:description, $err:value}</xsl:catch></xsl:try></o>',
    '',
    '<o>why 7</o>',
  ],
  [
    'an error is caught from far down a recursion',
    '<xsl:try select="f:down(700)"><xsl:catch>caught</xsl:catch></xsl:try>',
    fn('down', ['"n"'], '<xsl:sequence select="if ($n = 0) then error() else 1 + f:down($n - 1)"/>'),
    'caught',
  ],
  [
    'a failed cast has the code of its declaration',
    '<xsl:variable name="v" as="xs:integer"><a/></xsl:variable>{$v}',
    '',
    'XTTE0570',
  ],
  ['a closure keeps the value of its round', value('(for $i in 1 to 3 return function () { $i }) ! .()'), '', '1 2 3'],
  [
    'a function makes new nodes in each call',
    value('count((1 to 3) ! f:node() | ()), count(distinct-values((1 to 3) ! generate-id(f:node())))'),
    fn('node', [], '<a/>'),
    '3 3',
  ],
  [
    'tunnel parameters pass through built-in rules',
    '<xsl:apply-templates select="parse-xml(\'&lt;a>&lt;b/>&lt;/a>\')"><xsl:with-param name="p" select="5" tunnel="yes"/></xsl:apply-templates>',
    template('match="b"', '<xsl:param name="p" tunnel="yes"/>{$p}'),
    '5',
  ],
  [
    'xsl:next-match goes down the priorities',
    '<xsl:apply-templates select="1" mode="m"/>',
    template('match=".[. = 1]" mode="m"', 'a<xsl:next-match/>') + template('match="." mode="m"', 'b<xsl:next-match/>'),
    'ab1',
  ],
  [
    'an attribute set has the current mode',
    '<xsl:apply-templates select="1" mode="m"/>',
    `${template('match="." mode="m"', '<o xsl:use-attribute-sets="s"/>')}${template('match=".[. = 2]" mode="m"', 'm')}<xsl:attribute-set name="s"><xsl:attribute name="a"><xsl:apply-templates select="2" mode="#current"/></xsl:attribute></xsl:attribute-set>`,
    '<o a="m"/>',
  ],
  [
    'groups are sorted by what they hold',
    '<xsl:for-each-group select="1 to 7" group-by=". mod 3"><xsl:sort select="sum(current-group())"/>[{current-grouping-key()}:{current-group()}]</xsl:for-each-group>',
    '',
    '[2:2 5][0:3 6][1:1 4 7]',
  ],
  [
    'xsl:iterate stops at xsl:break',
    '<xsl:iterate select="1 to 9"><xsl:param name="sum" select="0"/><xsl:choose><xsl:when test="$sum gt 5"><xsl:break select="$sum"/></xsl:when><xsl:otherwise><xsl:next-iteration><xsl:with-param name="sum" select="$sum + ."/></xsl:next-iteration></xsl:otherwise></xsl:choose></xsl:iterate>',
    '',
    '6',
  ],
  [
    'xsl:merge groups equal keys',
    '<xsl:merge><xsl:merge-source select="1, 3"><xsl:merge-key select="."/></xsl:merge-source><xsl:merge-source select="2, 3"><xsl:merge-key select="."/></xsl:merge-source><xsl:merge-action>[{current-merge-group()}]</xsl:merge-action></xsl:merge>',
    '',
    '[1][2][3 3]',
  ],
  [
    'an accumulator counts',
    value("$rows/r[5]/accumulator-before('n'), $rows/accumulator-after('n')"),
    `${ROWS}<xsl:accumulator name="n" initial-value="0"><xsl:accumulator-rule match="r" select="$value + 1"/></xsl:accumulator>`,
    '5 40',
  ],
  [
    'a join gives the same once it has an index',
    value(
      'sum($rows/r ! (let $to := @to return $rows/r[@id = $to]/@k)), sum((1 to 9) ! (let $n := . return count($rows/r[@k = $n])))',
    ),
    ROWS,
    '40 27',
  ],
  [
    'what is remembered of a freed tree is not used for the next',
    value('(1 to 3) ! f:size(.)'),
    fn(
      'size',
      ['"n"'],
      '<xsl:variable name="t"><r><xsl:for-each select="1 to $n"><a/></xsl:for-each></r></xsl:variable><xsl:sequence select="$t/r/count(//a)"/>',
      'as="xs:integer"',
    ),
    '1 2 3',
  ],
  [
    'a copy inherits the default namespace of its new parent',
    '<xsl:variable name="v"><a xmlns="urn:a"><xsl:copy-of select="f:inner()"/></a></xsl:variable><xsl:copy-of select="$v"/>',
    fn('inner', [], '<xsl:element name="p:b" namespace="urn:p"><c/></xsl:element>'),
    '<a xmlns="urn:a"><p:b xmlns:p="urn:p"><c xmlns=""/></p:b></a>',
  ],
  [
    'escaping stays on in a variable',
    '<xsl:variable name="v"><xsl:text disable-output-escaping="yes">&lt;</xsl:text></xsl:variable><o><xsl:copy-of select="$v"/><xsl:text disable-output-escaping="yes">&amp;lt;</xsl:text></o>',
    '',
    '<o>&lt;&lt;</o>',
  ],
  [
    'escaping stays on in a function',
    '<o><xsl:copy-of select="f:raw()"/></o>',
    fn('raw', [], '<xsl:text disable-output-escaping="yes">&lt;b/></xsl:text>', 'as="text()"'),
    '<o>&lt;b/&gt;</o>',
  ],
  [
    'indentation keeps only the last of several blank texts',
    `<o><a/><xsl:for-each select="' ', '  ', 'x', ' ', '   '"><xsl:value-of select="."/></xsl:for-each><b/></o>`,
    '<xsl:output indent="yes"/>',
    '<o>\n   <a/>  x   <b/>\n</o>\n',
  ],
  [
    'index-of gives the same once it has a table',
    value("let $all := data($rows/r/@k) return ('0', '1', 'x', '1') ! sum(index-of($all, .))"),
    ROWS,
    '273 287 0 287',
  ],
  ['apply() takes the arguments from an array', value("apply(concat#3, ['a', 1, ()])"), '', 'a1'],
  [
    'a child can declare again what it does not inherit',
    `<xsl:variable name="v"><a xmlns="urn:a" xsl:inherit-namespaces="no"><b/></a></xsl:variable>${value("$v/*/*/namespace::*[name() = '']")}`,
    '',
    'urn:a',
  ],
  ['an attribute cannot follow a child', '<o><a/><xsl:attribute name="b"/></o>', '', 'XTDE0410'],
  [
    'xsl:on-empty and xsl:where-populated',
    '<o><xsl:where-populated><a/></xsl:where-populated><xsl:on-empty>none</xsl:on-empty></o>',
    '',
    '<o>none</o>',
  ],
  [
    'xsl:evaluate sees its parameters',
    '<xsl:evaluate xpath="\'$a * .\'" context-item="3"><xsl:with-param name="a" select="2"/></xsl:evaluate>',
    '',
    '6',
  ],
  [
    'a shadow attribute takes a static variable',
    '<xsl:value-of _select="{$sum}"/><xsl:text use-when="$sum = \'\'">no</xsl:text>',
    '',
    '3',
    '<xsl:variable name="sum" static="yes" select="\'1 + 2\'"/>',
  ],
  [
    'a 1.0 element takes the first node',
    '<o xsl:version="1.0" a="{$rows/r/@id}"><xsl:value-of select="$rows/r/@to + \'1\'"/></o>',
    ROWS,
    '<o a="1">41</o>',
  ],
  ['schema awareness is refused by name', '', '<xsl:import-schema namespace="urn:a"/>', 'XTSE1650'],
];

export const stylesheetOf = ([, body, declarations, , statics = '']) =>
  `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:f" xmlns:err="http://www.w3.org/2005/xqt-errors" exclude-result-prefixes="#all" expand-text="yes">${statics}<xsl:output omit-xml-declaration="yes"/>${template('match="/root"', body)}${declarations}</xsl:stylesheet>`;
