// Ordinary mistakes get a hint that names the remedy, and correct input gets none.
import { describe, expect, test } from 'vitest';
import { COPY, failureOf, listening, processorFor, transform, valueSheet, XSL } from './helpers.js';

const ATOM = 'http://www.w3.org/2005/Atom';
const hintOf = async (work) => (await failureOf(work)).hint;

async function warningsOf(stylesheet, source, options) {
  const heard = listening();
  await transform(stylesheet, source, { ...heard.options, ...options });
  return heard.texts;
}

describe('a stylesheet that is none', () => {
  const inNamespace = (uri) => `<xsl:stylesheet version="1.0" xmlns:xsl="${uri}"/>`;

  test('may be the source', async () => {
    expect(await hintOf(transform('<feed/>', COPY))).toMatch(/^if this is the source, swap it with the stylesheet/);
  });

  test.each([
    inNamespace('https://www.w3.org/1999/XSL/Transform'),
    inNamespace('http://www.w3.org/1999/XSL/Tranform'),
    '<html xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/xsl/transform"/>',
  ])('has a slip in the namespace: %s', async (stylesheet) => {
    expect(await hintOf(processorFor(stylesheet))).toContain(`is not XSLT's namespace: write exactly ${XSL}`);
  });

  test('may be a bundled one without its prefix', async () => {
    expect(await hintOf(processorFor({ file: 'feed-to-html' }))).toMatch(/write builtin:feed-to-html$/);
  });

  test('is written for the draft of 1998', async () => {
    const hint = await hintOf(processorFor(inNamespace('http://www.w3.org/TR/WD-xsl')));
    expect(hint).toContain(`is a draft that came before XSLT: write ${XSL}`);
  });
});

describe("a namespace that is nearly the source's", () => {
  const testing = (uri, select = '//a:title') =>
    valueSheet(select).replace(XSL, `${XSL} xmlns:a="${uri}" xmlns:b="${ATOM}"`);
  const feed = (uri) => `<feed xmlns="${uri}"><title>T</title></feed>`;

  test.each([
    'https://www.w3.org/2005/Atom',
    'http://w3.org/2005/Atom',
    'http://www.w3.org/2005/atom',
    'http://www.w3.org/2005/Atom/',
    'http://www.w3.org/2005/Atmo',
    'http://www.w3.org/2050/Atom',
  ])('%s is named', async (uri) => {
    expect(await warningsOf(testing(uri), feed(ATOM))).toEqual([
      `"title" matches nothing, because the stylesheet has the namespace "${uri}" where the source has "${ATOM}": make the two the same`,
    ]);
  });

  test('is found below the root, with a wildcard, and in just the runs whose source has it', async () => {
    const { texts, options } = listening();
    const processor = await processorFor(testing('https://www.w3.org/2005/Atom', '//a:*'), options);
    const counts = [];
    for (const source of ['<rss/>', `<rss><x:link xmlns:x="${ATOM}"/></rss>`, '<rss/>', feed(ATOM)]) {
      await processor.transformToXML(source);
      counts.push(texts.length);
    }
    expect(counts).toEqual([0, 1, 1, 2]);
  });

  test.each([
    ['the same namespace', testing(ATOM), feed(ATOM)],
    ['a stylesheet for both spellings', testing(`${ATOM}/`, '//a:title | //b:title'), feed(ATOM)],
    ['a source with both', testing(`${ATOM}/`), `<r>${feed(ATOM)}${feed(`${ATOM}/`)}</r>`],
    ['other names', testing(`${ATOM}/`, '//a:other'), feed(ATOM)],
    ['another version', testing('http://www.topografix.com/GPX/1/0'), feed('http://www.topografix.com/GPX/1/1')],
    ['numbered namespaces', testing('http://example.org/ns1'), feed('http://example.org/ns2')],
    ['short namespaces', testing('urn:a'), feed('urn:b')],
    ["libxslt's habits", testing(`${ATOM}/`), feed(ATOM), { compat: 'libxslt' }],
  ])('is no matter with %s', async (_, stylesheet, source, options) => {
    expect(await warningsOf(stylesheet, source, options)).toEqual([]);
  });
});

describe('msxsl:script', () => {
  const script = '<msxsl:script xmlns:msxsl="urn:schemas-microsoft-com:xslt" language="C#" implements-prefix="f"/>';

  test('is named when its function is called', async () => {
    expect(await hintOf(transform(valueSheet('f:now()', script)))).toMatch(/^msxsl:script is never run: .*--functions/);
  });

  test('is not named for a function of another namespace, or one that is not called', async () => {
    expect(await hintOf(transform(valueSheet('exsl:now()', script)))).toBeUndefined();
    expect(await warningsOf(valueSheet('false() and f:now()', script))).toEqual([]);
  });
});

describe('UTF-8 under another name', () => {
  const declared = (name, text, encoding) =>
    Buffer.from(`<?xml version="1.0" encoding="${name}"?><r>${text}</r>`, encoding);

  test.each(['ISO-8859-1', 'latin1', 'windows-1252'])('%s is warned of', async (name) => {
    expect(await warningsOf(COPY, declared(name, 'café', 'utf8'))).toEqual([
      expect.stringMatching(/the bytes look like UTF-8, so "é" will be garbled: change it to UTF-8/),
    ]);
  });

  test.each(['café', 'plain', 'CAFÉ\u00a0!', 'Fuß«'])('%s in real ISO-8859-1 is not', async (text) => {
    expect(await warningsOf(COPY, declared('ISO-8859-1', text, 'latin1'))).toEqual([]);
  });

  test("nor is a string, whose declaration does not count, or anything under libxslt's habits", async () => {
    const bytes = declared('ISO-8859-1', 'café', 'utf8');
    expect(await warningsOf(COPY, bytes.toString())).toEqual([]);
    expect(await warningsOf(COPY, bytes, { compat: 'libxslt' })).toEqual([]);
  });
});
