import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, load, root, stylesheet } from '../helpers.js';

const SOURCE = `<!DOCTYPE doc [<!ATTLIST p id ID #IMPLIED to IDREFS #IMPLIED>]>
<doc xmlns:n="urn:n" xml:base="http://example.com/a/" xml:lang="en-GB"><p id="one" to="two one">x<!--c--></p><p
  id="two" to="two" xml:base="b/c"><n:q n:k="1"/><?go on?></p></doc>`;

const ATTRIBUTES = `version="3.0" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:n="urn:n" ${['map', 'array']
  .map((name) => `xmlns:${name}="http://www.w3.org/2005/xpath-functions/${name}"`)
  .join(' ')}`;

const PRIMARY = "'http://www.w3.org/2013/collation/UCA?strength=primary'";
const LARGE = 'map:merge((1 to 200) ! map:entry(., .))';

/** `$element` has no parent. */
async function evaluate(expression, options) {
  const select = expression.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const body = `<xsl:variable name="element" as="element()"><e><f/></e></xsl:variable>
    <xsl:value-of select="${select}" separator="|"/>`;
  const options3 = { xsltVersion: '3.0', ...options };
  return (await load(stylesheet(`<xsl:output method="text"/>${root(body)}`, ATTRIBUTES), options3)).transformToXML(
    SOURCE,
  );
}

const RESULTS = {
  strings: [
    ["string(()), string(1.50), string(//p[1]), string-join((1, 'a', true()), '-')", '|1.5|x|1-a-true'],
    ["string-length('a😀'), substring('a😀bc', 2, 2), substring('abc', -1 div 0e0)", '2|😀b|abc'],
    ["string-to-codepoints('a😀'), codepoints-to-string((97, 128512))", '97|128512|a😀'],
    ["normalize-space(' a  b '), string-length(normalize-unicode('é', ' nfd '))", 'a b|2'],
    ["upper-case('ß'), lower-case('ÉA'), translate('a😀c', '😀c', 'b')", 'SS|éa|ab'],
    ["compare('a', 'B'), compare((), 'a'), compare('😀', '\ufffd'), codepoint-equal('a', 'a')", '1|1|true'],
    [`contains('Straße', 'ASS', ${PRIMARY}), substring-after('dâta-x', 'DATA', ${PRIMARY})`, 'true|-x'],
    ["starts-with((), ''), ends-with('ab', 'a'), substring-before('a-b', '-')", 'true|false|a'],
    ["contains-token(('a b', 'cd'), ' b '), contains-token('ab', 'a')", 'true|false'],
    [
      `collation-key('a', ${PRIMARY}) = collation-key('Á', ${PRIMARY}), collation-key('a') lt collation-key('b')`,
      'true|true',
    ],
  ],
  'regular expressions': [
    ["tokenize(' a  b '), tokenize(',a,', ','), count(tokenize('', ','))", 'a|b||a||0'],
    ["tokenize('a1b', '(\\d)'), replace('a.b', '.', '$', 'q')", 'a|b|a$b'],
    ["('', 'i') ! matches('A', 'a', .)", 'false|true'],
    [
      "analyze-string('xab', '((a)(c?))(b)')//* ! concat(local-name(), @nr, '=', .)",
      'non-match=x|match=ab|group1=a|group2=a|group3=|group4=b',
    ],
    ["analyze-string('ab', '((a)|b)+')/*/* ! concat(@nr, .)", '2a|1b'],
  ],
  URIs: [
    [
      "('../g', '?y', '#s', '', '//g/./h', '../../../g', 'g/..') ! resolve-uri(., 'x://A:80/b/c?q')",
      'x://A:80/g|x://A:80/b/c?y|x://A:80/b/c?q#s|x://A:80/b/c?q|x://g/h|x://A:80/g|x://A:80/b/',
    ],
    [
      "encode-for-uri('a/é~!'), iri-to-uri('a/é %{'), escape-html-uri('a é')",
      'a%2F%C3%A9~%21|a/%C3%A9%20%%7B|a %C3%A9',
    ],
  ],
  sequences: [
    ['count(tail(1 to 1000000000)), head(5 to 1000000000), subsequence(1 to 1000000000, 1.5, 2)', '999999999|5|2|3'],
    [
      'insert-before((1, 2), 0, 9), insert-before((1, 2), 7, 9), remove((1, 2), 0), remove(1 to 3, 2)',
      '9|1|2|1|2|9|1|2|1|3',
    ],
    ["reverse(1 to 2), count(subsequence(1 to 3, xs:double('NaN')))", '2|1|0'],
    ["sort((3, 1.5, xs:double('NaN'))), sort((10, 9, 1e0)), sort(('b', 'a', 'B'))", 'NaN|1.5|3|1|9|10|B|a|b'],
    [`sort(('b', 'a', 'B'), ${PRIMARY}), sort(1 to 4, (), function($n) { $n mod 2, -$n })`, 'a|b|B|4|2|3|1'],
    [
      "fold-left(1 to 3, '', concat#2), fold-right(1 to 3, '', concat#2), for-each-pair(1 to 9, ('a', 'b'), concat#2)",
      '123|123|1a|2b',
    ],
    [
      'filter(1 to 4, function($n) { $n > 2 }), for-each((-1, 2), abs#1), function-name(abs#1), function-arity([])',
      '3|4|1|2|fn:abs|1',
    ],
    [
      "deep-equal([1, map { 'a': 2 }], [1e0, map { 'a': 2.0 }]), deep-equal([()], []), deep-equal(1, '1')",
      'true|false|false',
    ],
    [`deep-equal(parse-xml('<a x="1" y="2"><!--c--><b/></a>'), parse-xml('<a y="2" x="1"><b/><?p?></a>'))`, 'true'],
    ["deep-equal(parse-xml('<a><b/><c/></a>'), parse-xml('<a><b><c/></b></a>'))", 'false'],
    [
      'let $deep := function() { fold-left(1 to 50000, [], function($a, $n) { [$a] }) } return deep-equal($deep(), $deep())',
      'true',
    ],
  ],
  'maps and arrays': [
    ["map:keys(map:put(map:remove(map { 'a': 1, 'b': 2 }, 'a'), 'a', 3))", 'b|a'],
    ...[
      ['use-first', 'a|a'],
      ['use-last', 'b|b'],
      ['combine', 'a|1|b|a|b'],
    ].map(([policy, result]) => [
      `(${LARGE}, map {}) ! map:merge((map { 1: 'a' }, ., map { 1: 'b' }), map { 'duplicates': '${policy}' })(1)`,
      result,
    ]),
    ["map:find([map { 'k': 1, 'm': map { 'k': 2 } }, map { 'k': 3 }], 'k')?*", '1|2|3'],
    ["map:for-each(map { 'a': 1 }, concat#2), map:contains(map { 1: () }, 1e0)", 'a1|true'],
    ['array:flatten([1, [(2, [3]), []], 4]), array:remove([1, 2, 3], (3, 1, 1))?*', '1|2|3|4|2'],
    ['let $a := [1] return (array:join(($a, [2], $a))?*, array:append($a, 3)?*, $a?*)', '1|2|1|1|3|1'],
    ['array:insert-before([1], 2, 2)?*, array:put([1, 2], 1, 0)?*, array:subarray([1, 2, 3], 2, 1)?*', '1|2|0|2|2'],
    ['array:sort([(2, 1), (), 2]) => array:for-each(count#1) => array:reverse() => array:tail()', '1|0'],
  ],
  nodes: [
    [
      '//n:q ! (name(), local-name(), namespace-uri(), node-name(), nilled(), has-children())',
      'n:q|q|urn:n|n:q|false|false',
    ],
    ['//n:q/@* ! base-uri(), count((document-uri($element), node-name(//comment())))', 'http://example.com/a/b/c|0'],
    [
      '(/, //@n:k, //processing-instruction()) ! path()',
      '/|/Q{}doc[1]/Q{}p[2]/Q{urn:n}q[1]/@Q{urn:n}k|/Q{}doc[1]/Q{}p[2]/processing-instruction(go)[1]',
    ],
    ['path($element/f), name(root($element/f))', 'Q{http://www.w3.org/2005/xpath-functions}root()/Q{}f[1]|e'],
    ['innermost((//*, //@n:k)) ! name(), outermost((//p, //n:q, //p/namespace::n)) ! name()', 'p|n:k|p|p'],
    ["id('two one none')/@id, idref('two') ! string(), //n:q/lang('EN')", 'one|two|two one|two|true'],
    [
      'let $all := (//node(), //@*, //namespace::*, $element, $element/f) return count($all) - count(distinct-values($all ! generate-id()))',
      '0',
    ],
  ],
};

describe.each(Object.entries(RESULTS))('%s', (_, rows) => {
  test.each(rows)('%s', async (expression, result) => {
    expect(await evaluate(expression)).toBe(result);
  });
});

test.each([
  ['string([])', 'FOTY0014'],
  ['codepoints-to-string(0)', 'FOCH0001'],
  ["sort(1, 'urn:none')", 'FOCH0002'],
  ["normalize-unicode('a', 'NFX')", 'FOCH0003'],
  ["tokenize('', 'a*')", 'FORX0003'],
  ["replace('a', 'b', '$')", 'FORX0004'],
  ["resolve-uri('a', 'urn:b')", 'FORG0002'],
  ['zero-or-one(//p)', 'FORG0003'],
  ['one-or-more(//none)', 'FORG0004'],
  ['exactly-one(//p)', 'FORG0005'],
  ['deep-equal(abs#1, abs#1)', 'FOTY0015'],
  ["sort((1, 'a'))", 'XPTY0004'],
  [`map:merge((${LARGE}, map { 1: 1 }), map { 'duplicates': 'reject' })`, 'FOJS0003'],
  ["map:merge((), map { 'duplicates': 'other' })", 'FOJS0005'],
  ['array:tail([])', 'FOAY0001'],
  ['array:subarray([1], 1, -1)', 'FOAY0002'],
  ["id('a', $element)", 'FODC0001'],
  ['concat#99999999999999999999', 'FOAR0002'],
  ['error()', 'FOER0000'],
  ["error(xs:QName('n:own'), 'text')", 'Q{urn:n}own'],
])('%s fails with %s', async (expression, standardCode) => {
  expect(await failureOf(evaluate(expression))).toMatchObject({ standardCode });
});

test.each([
  ["string-join((1 to 900) ! 'abcdef')", 'stringLength'],
  ["encode-for-uri(string-join((1 to 900) ! 'é'))", 'stringLength'],
  ["count(string-to-codepoints(string-join((1 to 900) ! 'ab')))", 'items'],
  ['count(array:flatten(fold-left(1 to 40, [1], function($a, $n) { [$a, $a] })))', 'items'],
  ['array:size(fold-left(1 to 40, [1], function($a, $n) { array:join(($a, $a)) }))', 'items'],
  ['map:size(fold-left(1 to 900, map {}, function($m, $n) { map:put(map:put($m, $n, 1), -$n, 1) }))', 'items'],
  [`matches('${'a'.repeat(50)}!', '^(a+)+$')`, 'backtracking'],
])('%s passes the limit %s', async (expression, limit) => {
  const limits = { items: 1000, stringLength: 4000, backtracking: 10_000 };
  expect(await failureOf(evaluate(expression, { limits }))).toMatchObject({ limit });
});

test('trace() reports a message and gives its argument', async () => {
  const messages = [];
  expect(await evaluate("count(trace((1, //n:q), 'seen'))", { onMessage: ({ text }) => messages.push(text) })).toBe(
    '2',
  );
  expect(messages).toEqual(['seen: 1, element(n:q)']);
});

test('white space where the DTD allows no text is dropped, but not in XSLT 1.0', async () => {
  const source = '<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b (#PCDATA | a)*>]><a> <b> </b> <b> <a> </a></b> </a>';
  const style = stylesheet(`<xsl:output method="text"/>${root('<xsl:value-of select="count(//text())"/>')}`);
  const count = async (xsltVersion) => (await load(style, { xsltVersion })).transformToXML(source);
  expect([await count('3.0'), await count('1.0')]).toEqual(['2', '6']);
});

test('a processing instruction has the base URI of its entity', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'entities-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'part.xml'), '<?inner?>');
  writeFileSync(join(folder, 'doc.xml'), '<!DOCTYPE a [<!ENTITY e SYSTEM "part.xml">]><a>&e;<?outer?></a>');
  const names = `<xsl:value-of select="//processing-instruction() ! tokenize(base-uri(), '/')[last()]"/>`;
  const processor = await load(stylesheet(`<xsl:output method="text"/>${root(names)}`, ATTRIBUTES), {
    xsltVersion: '3.0',
  });
  expect(await processor.transformToXML({ file: join(folder, 'doc.xml') })).toBe('part.xml doc.xml');
});
