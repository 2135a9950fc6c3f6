import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { transform, transformSync, validate } from '../../library/index.js';
import { lacks } from '../programs.js';
import { COPY, makeFolder } from './helpers.js';

const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const SCH = 'xmlns="http://purl.oclc.org/dsdl/schematron"';
const rules = (body, binding = 'xslt2') =>
  `<schema ${SCH} ${XSL} ${binding && `queryBinding="${binding}"`}><ns prefix="f" uri="urn:f"/>${body}</schema>`;
const rule = (context, body) => `<pattern><rule context="${context}">${body}</rule></pattern>`;
const say = (select) => `<report test="true()"><value-of select="${select}"/></report>`;
const texts = async (...values) => (await validate(...values)).findings.map(({ text }) => text);
const xsd = (body, more = '') => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${more}>${body}</xs:schema>`;
const NUMBERS = xsd(
  '<xs:element name="a"><xs:complexType><xs:sequence><xs:element name="b" type="xs:int" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>',
);

describe('Schematron', () => {
  test('a finding has its severity, text, path and place', async () => {
    const schema = rules(
      rule('b', '<assert id="x" role="warn" test=". = 1"><name/> is <emph><value-of select="."/></emph></assert>'),
    );
    const { valid, findings, svrl } = await validate(schema, '<a>\n <b>1</b><b>2</b></a>');
    expect(valid).toBe(true);
    expect(findings).toMatchObject([
      { severity: 'warning', id: 'x', text: 'b is 2', path: '/Q{}a[1]/Q{}b[2]', line: 2, column: 10 },
    ]);
    expect(svrl).toContain('<svrl:failed-assert id="x" role="warn" location="/Q{}a[1]/Q{}b[2]" test=". = 1">');
  });

  test.each([
    ['the default binding is XPath 1.0', rules(rule('a', say('b + 1') + say('b')), ''), ['2', '1']],
    [
      'one rule of a pattern fires',
      rules(`<pattern><rule context="b[2]">${say(1)}</rule><rule context="b|c/b">${say(2)}</rule></pattern>`),
      ['2', '1', '2'],
    ],
    [
      'a variable is computed for each node, if it is used',
      rules(
        rule('b', `<let name="v" value="number(.)"/><let name="e" value="error()"/>${say('$v, //b[. = $v]/name(..)')}`),
      ),
      ['1 a', '2 a', '3 c'],
    ],
    [
      'patterns have their own variables',
      rules(
        [1, 2]
          .map(
            (n) =>
              `<pattern><let name="v" value="${n}"/><let name="w" value="$v"/><rule context="a">${say('$w')}</rule></pattern>`,
          )
          .join(''),
      ),
      ['1', '2'],
    ],
    [
      'a variable may hold a tree',
      rules(
        `<let name="t"><k xmlns="">7</k></let>${rule('a', `<xsl:variable name="u"><k xmlns="">8</k></xsl:variable>${say('$t/k + $u/k')}`)}`,
      ),
      ['15'],
    ],
    [
      'functions and keys',
      rules(
        `<xsl:key name="k" match="b" use="."/><xsl:function name="f:up"><xsl:param name="n"/><xsl:sequence select="name($n/..)"/></xsl:function>${rule('a', say("f:up(key('k', '3'))"))}`,
      ),
      ['c'],
    ],
    [
      'shared paths keep positions and order',
      rules(
        rule(
          'a',
          ['//b[1]', '(//b)[last()]', 'b[2]', 'b/..//b', 'count(b)']
            .map((path) => `<report test="${path} and b"><value-of select="${path}"/></report>`)
            .join(''),
        ),
      ),
      ['1 3', '3', '2', '1 2 3', '2'],
    ],
    [
      'placeholders are whole names first',
      rules(
        `<pattern abstract="true" id="p"><rule context="$e"><let name="e2" value="5"/>${say('$e2 + $ee')}</rule></pattern><pattern is-a="p"><param name="e " value="c"/><param name="ee" value="b"/></pattern>`,
      ),
      ['8'],
    ],
  ])('%s', async (_, schema, expected) => {
    expect(await texts(schema, '<a><b>1</b><b>2</b><c><b>3</b></c></a>')).toEqual(expected);
  });

  test('side files are found from the file that names them, and each has its own root', async () => {
    const path = makeFolder({
      'main.sch': rules('<xsl:include href="lib/f.xsl"/><include href="lib/p.sch"/>'),
      'lib/f.xsl': `<xsl:stylesheet version="2.0" ${XSL} xmlns:g="urn:f"><xsl:function name="g:one"><xsl:sequence select="1"/></xsl:function></xsl:stylesheet>`,
      'lib/p.sch': `<pattern ${SCH}><rule context="a">${say("f:one(), count(//b), document('codes.xml')/count(//b), count(//b)")}</rule></pattern>`,
      'lib/codes.xml': '<r><b/><b/></r>',
    });
    expect(await texts({ file: path('main.sch') }, '<a/>')).toEqual(['1 0 2 0']);
  });

  test.each([
    [rule('a', '\n<assert test="1 +"/>'), 'XPATH_SYNTAX'],
    [rule('a', '\n<asert test="1"/>'), 'SCHEMA_INVALID'],
    [rule('a', '\n<assert test="xs:date(name())"/>'), 'TRANSFORM_FAILED'],
    [
      '<pattern><rule abstract="true" id="r">\n<extends rule="r"/></rule><rule context="a"><extends rule="r"/></rule></pattern>',
      'SCHEMA_INVALID',
    ],
  ])('an error has its place: %s', async (body, code) => {
    await expect(validate(rules(body), '<a/>')).rejects.toMatchObject({ code, line: 2 });
  });

  test('findings past the bound still count', async () => {
    const schema = rules(rule('b', '<report flag="info" test="true()"/>') + rule('c', '<report test="true()"/>'));
    const { valid, findings, omitted } = await validate(schema, '<a><b/><b/><c/><c/></a>', { maxFindings: 1 });
    expect([valid, findings.map(({ severity }) => severity), omitted]).toEqual([false, ['info', 'error'], 2]);
  });
});

describe('XML Schema and RELAX NG', () => {
  test('a broken structure stops the rules, and entities and encodings are ours', async () => {
    const bytes = Buffer.from('\ufeff<!DOCTYPE a [<!ENTITY e "x">]>\r\n<a><b>1</b>\r\n<b>&e;</b></a>', 'utf16le');
    const { findings } = await validate([NUMBERS, rules(rule('a', say(1)))], bytes);
    expect(findings).toMatchObject([{ path: '/Q{}a[1]/Q{}b[2]', line: 3, text: expect.stringContaining("'x'") }]);
  });

  test('XSD 1.1 is named', async () => {
    const schema = xsd('<xs:element name="a"><xs:complexType>\n<xs:assert test="1"/></xs:complexType></xs:element>');
    await expect(validate(schema, '<a/>')).rejects.toMatchObject({
      line: 2,
      message: expect.stringContaining('XSD 1.1'),
    });
  });

  const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
  const FILES = {
    'main.xsd': xsd(
      '<xs:include schemaLocation="lib/a.xsd"/><xs:import namespace="urn:o" schemaLocation="lib/o.xsd"/>',
    ),
    'lib/a.xsd': NUMBERS,
    'lib/o.xsd': xsd(
      '<xs:import schemaLocation="../main.xsd"/><xs:element name="o" type="xs:date"/>',
      'targetNamespace="urn:o"',
    ),
    'main.rng': `<element name="a" ${RNG}><oneOrMore><externalRef href="lib/b.rng"/></oneOrMore></element>`,
    'lib/b.rng': `<element name="b" ${RNG}><text/></element>`,
    '1.xml': '<a><b>1</b></a>',
    '2.xml': '<a><b>x</b></a>',
    '3.xml': '<a><c/></a>',
    '4.xml': '<o xmlns="urn:o">2031-01-01</o>',
  };

  test.skipIf(lacks('xmllint'))('verdicts are those of xmllint', async () => {
    const path = makeFolder(FILES);
    for (const [flag, schema] of [
      ['--schema', 'main.xsd'],
      ['--relaxng', 'main.rng'],
    ]) {
      for (const name of ['1.xml', '2.xml', '3.xml', '4.xml']) {
        const { valid } = await validate({ file: path(schema) }, { file: path(name) });
        expect(valid, `${schema} ${name}`).toBe(spawnSync('xmllint', [flag, path(schema), path(name)]).status === 0);
      }
    }
  });

  test('a document may name its schemas, and the access rules hold', async () => {
    const located =
      '<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="main.xsd" i:schemaLocation="urn:o lib/o.xsd"><b>x</b></a>';
    const path = makeFolder({ ...FILES, 'model.xml': '<?xml-model href="main.rng"?><a/>', 'located.xml': located });
    for (const name of ['model.xml', 'located.xml'])
      expect((await validate(null, { file: path(name) })).valid).toBe(false);
    await expect(validate(null, '<a/>')).rejects.toMatchObject({ code: 'NO_SCHEMA' });
    const confined = validate({ file: path('main.xsd') }, '<a/>', { access: { readFiles: false } });
    await expect(confined).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  });

  test('the time limit stops libxml2, and the schema still works', async () => {
    const large = `<a>${'<b>1</b>'.repeat(300_000)}</a>`;
    await validate(NUMBERS, '<a/>');
    await expect(validate(NUMBERS, large, { limits: { time: 1 } })).rejects.toMatchObject({ limit: 'time' });
    expect((await validate(NUMBERS, '<a><b>1</b></a>')).valid).toBe(true);
  });
});

test('a transformation checks its source first', async () => {
  expect((await transform(COPY, '<a><b>1</b></a>', { schema: NUMBERS })).text).toContain('<b>1</b>');
  await expect(transform(COPY, '<a/>', { schema: [NUMBERS] })).rejects.toMatchObject({
    code: 'DOCUMENT_INVALID',
    findings: [{ line: 1 }],
  });
  expect(() => transformSync(COPY, '<a/>', { schema: rules(rule('a', say(7))) })).toThrow('invalid: 7');
});
