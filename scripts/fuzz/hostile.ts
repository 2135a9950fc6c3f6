// Text that would be code if it reached generated source unquoted, in every name, literal and parameter.
import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { XsltError } from '../../engine/base/errors.js';
import { compileInMemory, type Settings } from './engine.js';
import { escapeAttribute, XSL_NAMESPACE } from './generate/markup.js';

/** A global that only injected code would set. */
const CANARY = 'xsltkitInjected';
const PAYLOAD = `globalThis.${CANARY}=1`;

const NAMES = `__proto__ constructor prototype toString valueOf hasOwnProperty length then this arguments eval return
  undefined NaN null tree machine out node a.b a-b é·`.split(/\s+/);

const FRAGMENTS = [
  ...'"\'`\\\n\r\u2028\u2029{}$;<&é😀',
  ...['${', '*/', '/*', '//', '\\u0022', '\\x', '$&', "$'", '</script>', ']]>', '//# sourceURL=', ...NAMES.slice(0, 3)],
  ...['"', "'", '`', '\\"'].map((quote) => `${quote}+(${PAYLOAD})+${quote}`),
  ...[`\${${PAYLOAD}}`, `*/${PAYLOAD}/*`, `\n${PAYLOAD}//`, `\u2028${PAYLOAD}//`, `);${PAYLOAD};(`],
];

const texts = fc
  .array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 5 })
  .map((parts) => `~${parts.join('')}`);

/** An XPath expression for a string, ready for an attribute. */
function quoted(text: string): string {
  const pieces = text.split("'").map((piece) => `'${piece}'`);
  return escapeAttribute(pieces.length === 1 ? pieces[0] : `concat(${pieces.join(`, "'", `)})`);
}

function laterDeclarations(name: string, text: string): string {
  return `<xsl:param name="static-${name}" static="yes" select="${quoted(text)}"/>
    <xsl:function name="${name}:${name}"><xsl:param name="${name}"/><xsl:sequence select="$${name}"/></xsl:function>
    <xsl:character-map name="${name}"><xsl:output-character character="^" string="${escapeAttribute(text)}"/></xsl:character-map>
    <xsl:output use-character-maps="${name}"/><xsl:mode use-accumulators="${name}"/>
    <xsl:accumulator name="${name}" initial-value="${quoted(text)}"><xsl:accumulator-rule match="${name}" select="$value"/></xsl:accumulator>`;
}

/** Instructions of XSLT 3.0 that each write `text` once. */
function laterUses(name: string, text: string): string[] {
  const literal = escapeAttribute(`'${text.replaceAll("'", "''")}'`);
  const expressions = [
    `$static-${name}`,
    `${name}:${name}(${literal})`,
    `map { ${literal}: 0, '${name}': [${literal}] }?${name}?1`,
    `let $${name} := function($${name}) { $${name} || '' } return $${name}(${literal})`,
    `for $${name} in ${literal} return $${name}[matches(., ${literal}, 'q')]`,
    `replace('x', 'x', ${literal}, 'q')`,
    `namespace-uri-from-QName(QName(${literal}, '${name}'))[0], ${literal}`,
    `accumulator-before('${name}')`,
  ];
  const value = (expression: string): string => `<xsl:value-of select="${expression}"/>`;
  const template = escapeAttribute(text).replace(/[{}]/g, '$&$&');
  return [
    '^',
    ...expressions.map(value),
    `<xsl:text expand-text="yes">${template}</xsl:text>`,
    `<xsl:value-of select="'', ''" separator="${template}"/>`,
    `<xsl:value-of _select="$${name}{''}"/>`,
    `<xsl:evaluate xpath="${quoted(`'${text.replaceAll("'", "''")}'`)}"/>`,
    `<xsl:try select="error(QName('urn:e', '${name}'), ${literal})"><xsl:catch errors="*:${name}" select="$Q{http://www.w3.org/2005/xqt-errors}description"/></xsl:try>`,
    `<xsl:for-each-group select="*" group-by="${literal}">${value('current-grouping-key()')}</xsl:for-each-group>`,
    `<xsl:iterate select="1"><xsl:param name="${name}" select="${literal}"/><xsl:on-completion select="$${name}"/></xsl:iterate>`,
    `<xsl:analyze-string select="${literal}" regex="${template}" flags="q"><xsl:matching-substring>${value('.')}</xsl:matching-substring></xsl:analyze-string>`,
  ];
}

/** A stylesheet in which each line of the root template writes `text` once. */
function usesOf(name: string, text: string, { xsltVersion }: Settings): { style: string; uses: number } {
  const [plain, literal] = [escapeAttribute(text), quoted(text)];
  const template = plain.replace(/[{}]/g, '$&$&');
  const value = (expression: string): string => `<xsl:value-of select="${expression}"/>`;
  const built = (content: string, path: string): string =>
    `<xsl:if test="1"><xsl:variable name="built">${content}</xsl:variable>${value(path.replace('%', 'exsl:node-set($$built)'))}</xsl:if>`;
  const lines = [
    plain,
    `<xsl:text disable-output-escaping="yes">${plain}</xsl:text>`,
    value(literal),
    value(`$${name}`),
    value(`$${name}:${name}`),
    value(`*/${name}[. = ${literal}]/@${name}`),
    value(`*/*[@${name} = current()/*/${name}]`),
    value(`key('${name}', ${literal})`),
    value(`id('${name}')`),
    value(`*/processing-instruction('${name}')/../*`),
    value(`translate(${literal}, ${literal}, ${literal})`),
    value(`format-number(number('x'), '0', '${name}')`),
    value(`concat(system-property('${name}'), substring(${literal}, 1 + number(function-available('${name}'))))`),
    `<xsl:call-template name="${name}"><xsl:with-param name="${name}" select="${literal}"/></xsl:call-template>`,
    `<xsl:apply-templates select="*/*" mode="${name}"><xsl:sort select="${literal}"/></xsl:apply-templates>`,
    `<xsl:for-each select="*/*"><xsl:variable name="${name}" select="${literal}"/>${value(`$${name}`)}</xsl:for-each>`,
    `<xsl:choose><xsl:when test="$${name} = 'other'"/><xsl:when test="$${name} = ${literal}">${plain}</xsl:when></xsl:choose>`,
    built(`<${name} ${name}="${template}"/>`, `%/${name}/@${name}`),
    built(`<${name} ${name}="{${literal}}"/>`, '%/*/@*'),
    built(`<${name} xsl:use-attribute-sets="${name}"/>`, '%/*/@*'),
    built(`<${name}:${name}/>`, 'namespace-uri(%/*)'),
    // XSLT 3.0 drops the white space around a computed namespace.
    built(`<xsl:element name="${name}" namespace="${template}#end"/>`, "substring-before(namespace-uri(%/*), '#end')"),
    built(`<xsl:comment>${plain}</xsl:comment>`, '%/comment()'),
    built(`<xsl:processing-instruction name="${name}">${plain}</xsl:processing-instruction>`, '%/node()'),
  ];
  if (xsltVersion !== undefined) lines.push(...laterUses(name, text));
  // XSLT 3.0 refuses an identifier with both kinds of quote.
  const systemId = escapeAttribute(xsltVersion === undefined ? text : text.replaceAll("'", ''));
  const style = `<xsl:stylesheet version="${xsltVersion ?? '1.0'}" ${XSL_NAMESPACE} xmlns:exsl="http://exslt.org/common" xmlns:${name}="${plain}">
    <xsl:output method="text" media-type="${plain}" doctype-system="${systemId}" cdata-section-elements="${name}"/>
    <xsl:strip-space elements="${name}"/>
    <xsl:param name="${name}"/>
    <xsl:variable name="${name}:${name}">${plain}</xsl:variable>
    <xsl:key name="${name}" match="${name}" use="@${name}"/>
    <xsl:decimal-format name="${name}" NaN="${plain}"/>
    <xsl:attribute-set name="${name}"><xsl:attribute name="${name}">${plain}</xsl:attribute></xsl:attribute-set>
    <xsl:template name="${name}"><xsl:param name="${name}"/>${value(`$${name}`)}</xsl:template>
    <xsl:template mode="${name}" match="${name}[. = ${literal}]"><xsl:message>${plain}</xsl:message>${plain}</xsl:template>
    ${xsltVersion === undefined ? '' : laterDeclarations(name, text)}
    <xsl:template match="/">${lines.join('<xsl:text>|</xsl:text>')}</xsl:template>
  </xsl:stylesheet>`;
  return { style, uses: lines.length };
}

function sourceWith(name: string, text: string): string {
  const plain = escapeAttribute(text);
  return `<r><?${name}?><${name} xml:id="${name}" ${name}="${plain}">${plain}</${name}></r>`;
}

const VERSIONS: Settings[] = [{}, { xsltVersion: '3.0' }];
const WAYS = VERSIONS.flatMap((version) => [version, { ...version, optimize: false }, { ...version, profile: true }]);

const staysData = fc.property(fc.constantFrom(...NAMES), texts, fc.constantFrom(...WAYS), (name, text, settings) => {
  const { style, uses } = usesOf(name, text, settings);
  const run = compileInMemory({ 'style.xsl': style, 'source.xml': sourceWith(name, text) }, settings);
  deepStrictEqual(run(new Map([[name, text]])).split('|'), Array(uses).fill(text));
  return !(CANARY in globalThis);
});

const ATTRIBUTE_VALUES = VERSIONS.flatMap((settings) =>
  [...usesOf('name', 'text', settings).style.matchAll(/(?<==")[^"]*(?=")/g)].map((match) => ({ match, settings })),
);

/** Where the text does not belong it may be refused, but it never runs. */
const neverRuns = fc.property(fc.constantFrom(...ATTRIBUTE_VALUES), texts, ({ match, settings }, text) => {
  const { 0: value, index, input: harmless } = match;
  const style = harmless.slice(0, index) + escapeAttribute(text.slice(1)) + harmless.slice(index + value.length);
  try {
    compileInMemory({ 'style.xsl': style, 'source.xml': sourceWith('name', 'text') }, settings)();
  } catch (error) {
    if (!(error instanceof XsltError) || error.code === 'INTERNAL') throw error;
  }
  return !(CANARY in globalThis);
});

/** Tries each property on the text of one seed. A counter-example is reduced and returned as a report. */
export function checkHostileText(seed: number): 'stayed data' | { report: string } {
  const settings = { numRuns: 1, seed, unbiased: true };
  const failure = [fc.check(staysData, settings), fc.check(neverRuns, settings)].find(({ failed }) => failed);
  if (failure === undefined) return 'stayed data';
  return { report: `seed ${seed}: ${fc.stringify(failure.counterexample)}\n${(failure.errorInstance as Error).stack}` };
}
