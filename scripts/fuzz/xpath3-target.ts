/** Damaged XPath 3.1, as an expression and in a value template. */
import { compileInMemory, type Files } from './engine.js';
import { escapeAttribute, XSL_NAMESPACE } from './generate/markup.js';
import type { Random } from './generate/random.js';
import { mutateText } from './mutate.js';

const EXPRESSIONS = `for $a in //b, $c in 1 to 3 return ($a/@k, $c idiv 2)
let $f := function($x as xs:integer, $y) as item()* { $x * 2, $y } return $f(1, ?)('a')
if (some $n in //* satisfies $n is /*) then /a/(b | c)[last()] except //c else ()
every $n in (1.5, 2e0, xs:float(3)) satisfies $n ge -1 (: a (: nested :) comment :)
map { 'a': [1, (2, 3), array { //@k }], 2: true() }?a?(1 to 2)
[map { 'k': 1 }]?*[?k = 1] => map:keys() => string-join('-')
//b ! string-length() ! (. || 'x''y') => sort((), upper-case#1)
'12' cast as xs:integer? instance of xs:decimal+ and '1' castable as xs:date
(/*) treat as element(a, xs:untyped)?, / instance of document-node(element(*))
concat#3 instance of function(xs:string, item()*, node()?) as xs:string
//Q{}b/following-sibling::*:c/ancestor-or-self::node()[. << /*/*[2]] intersect //p:*
fold-left(1 to 5, 0, function($sum, $n) { $sum + $n mod 2 }), //processing-instruction('p')
xs:date('2020-02-29') + xs:yearMonthDuration('P1Y') - xs:dayTimeDuration('PT36H')
analyze-string('a1', '(\\d)')//text(), tokenize(.)[1], parse-json('[1, {"a": null}]')?2
[] instance of array(map(xs:string, attribute(k)*)), 99999999999999999999 * .5 div 7`.split('\n');

const WORDS =
  `( ) [ ] { } , ? ?* ! # #1 $ $v := => || : :: (: :) Q{ Q{}a * *: . .. / // @ ' " - + 0 1e 1e400 .5 () << is eq to
  idiv for let in return if then else some satisfies function map array as of instance cast castable treat union item()
  node() empty-sequence() xs:integer xs:QName element( namespace:: 9007199254740993`.split(/\s+/);

const SETTINGS = {
  xsltVersion: '3.0',
  limits: { time: 1000, outputBytes: 1e7, stringLength: 1e7, items: 1e5, templateDepth: 3000, tailCalls: 10_000 },
} as const;

const PREFIXES = `xmlns:p="urn:p" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:map="http://www.w3.org/2005/xpath-functions/map"`;

export const XPATH3_TARGET = {
  share: 5,
  generate(random: Random): Files {
    const text = escapeAttribute(mutateText(random, random.pick(EXPRESSIONS), WORDS));
    const use = random.oneIn(4) ? `<a k="{${text}}"/>` : `<xsl:sequence select="${text}"/>`;
    return {
      'style.xsl': `<xsl:stylesheet version="3.0" ${XSL_NAMESPACE} ${PREFIXES}><xsl:output method="adaptive"/>
        <xsl:param name="v" select="//b"/><xsl:template match="/">${use}</xsl:template></xsl:stylesheet>`,
    };
  },
  run(files: Files): void {
    compileInMemory({ ...files, 'source.xml': '<a><b k="1">x</b><?p q?><c/><b k="2">y z</b></a>' }, SETTINGS)();
  },
};
