// What the library must do however it was loaded. Each use takes the library's exports.
// An ESM bundle has no require() for built-in modules.
const assert = process.getBuiltinModule('node:assert');
const { mkdtempSync, readdirSync } = process.getBuiltinModule('node:fs');
const { createServer } = process.getBuiltinModule('node:http');

const stylesheet = (body, output = 'method="text"', version = '1.0') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings"
    exclude-result-prefixes="str"><xsl:output ${output}/><xsl:template match="/" name="t">${body}</xsl:template></xsl:stylesheet>`;
const TEXT = '<xsl:value-of select="."/>';

async function processorFor({ XSLTProcessor }, source, options) {
  const processor = new XSLTProcessor(options);
  await processor.importStylesheet(source);
  return processor;
}

const transformed = async (library, style, source, options) =>
  (await processorFor(library, style, options)).transformToXML(source);

const ENCODED = [
  ['windows-1252', '€é', '80e9'],
  ['KOI8-R', 'я', 'd1'],
  ['Shift_JIS', '日本', '93fa967b'],
  ['Big5', '中', 'a4a4'],
  ['GB18030', '中😀', 'd6d09439fc36'],
  ['ISO-2022-JP', '日', '1b2442467c1b2842'],
];

const around = (before, hex, after) =>
  Buffer.concat([Buffer.from(before), Buffer.from(hex, 'hex'), Buffer.from(after)]);

exports.uses = {
  async 'legacy encodings, in and out'(library) {
    for (const [encoding, text, hex] of ENCODED) {
      const processor = await processorFor(library, stylesheet(TEXT, `method="text" encoding="${encoding}"`));
      const bytes = around(`<?xml version="1.0" encoding="${encoding}"?><a>`, hex, '</a>');
      assert.equal(await processor.transformToXML({ bytes }), text);
      assert.equal(Buffer.from(await processor.transformToBytes(`<a>${text}</a>`)).toString('hex'), hex);
    }
    const decoding = stylesheet(`<xsl:value-of select="str:decode-uri('%80', 'windows-1252')"/>`);
    assert.equal(await transformed(library, decoding, '<a/>'), '€');
  },

  async 'transform, its synchronous twin, and streams'({ transform, transformSync }) {
    const page = { bytes: around('<meta charset="shift_jis"><p>', '93fa', ''), format: 'html' };
    assert.equal(transformSync(stylesheet(TEXT), page).text, '日');
    assert.equal(transformSync(stylesheet('<a>b</a>', ''), { a: 1 }, { output: { method: 'json' } }).method, 'json');
    const { Readable } = process.getBuiltinModule('node:stream');
    for (const source of [
      Readable.from([Buffer.from('<a>b</a>')]),
      new Blob(['<a>b</a>']),
      new Response(Buffer.from('<a>b</a>')),
    ]) {
      assert.equal((await transform(stylesheet(TEXT), source)).text, 'b');
    }
  },

  async 'JSON, in and out'(library) {
    assert.equal(await transformed(library, stylesheet(TEXT), { text: '{"a":[1,2]}', format: 'json' }), '12');
    assert.equal(await transformed(library, stylesheet(TEXT), { object: { a: 'b' } }), 'b');
    const json = await transformed(library, stylesheet('<a>b</a>', ''), '<a/>', { output: { method: 'json' } });
    assert.equal(JSON.parse(json).a, 'b');
  },

  async 'HTML and CSS selectors'({ query }) {
    const page = { bytes: around('<meta charset="shift_jis"><p>one<p>', '93fa', '&hearts;'), format: 'html' };
    assert.equal((await query(page, '//p')).join(), 'one,日♥');
    assert.equal((await query(page, 'p:nth-child(2n+1)', { css: true })).join(), 'one');
  },

  async URLs(library) {
    let requests = 0;
    const origin = createServer((_, response) => {
      response.writeHead(200, { 'content-type': 'text/xml; charset=windows-1252', connection: 'close' });
      response.end(around('<a>', '80', `${++requests}</a>`));
    });
    await new Promise((resolve) => origin.listen(0, '127.0.0.1', resolve));
    try {
      const url = `http://127.0.0.1:${origin.address().port}/a.xml`;
      const processor = await processorFor(library, stylesheet(TEXT));
      assert.equal(await processor.transformToXML({ url }), '€1');
      assert.equal(await processor.transformToXML({ url: new URL(url) }), '€1');
    } finally {
      origin.close();
    }
  },

  async 'a DOM, out and in'(library) {
    const document = await (await processorFor(library, stylesheet(`<b>${TEXT}</b>`, ''))).transformToDoc('<a>c</a>');
    assert.equal(document.documentElement.nodeName, 'b');
    assert.equal(await transformed(library, stylesheet(TEXT), document), 'c');
  },

  async 'bundled stylesheets'(library) {
    assert.match(await transformed(library, { file: 'builtin:minify' }, '<a> <b/> </a>'), /<a><b\/><\/a>/);
    const feed = '<rss><channel><title>Tides</title></channel></rss>';
    assert.match(await transformed(library, { file: 'builtin:feed-to-html' }, feed), /Tides<\/h1>/);
    await assert.rejects(processorFor(library, { file: 'builtin:none' }), { code: 'NOT_FOUND', hint: /minify/ });
  },

  async 'a cache folder'(library) {
    const cache = { directory: mkdtempSync('cache-'), stylesheetTtl: 0 };
    const feed = '<rss><channel><title>Tides</title></channel></rss>';
    const page = () => transformed(library, { file: 'builtin:feed-to-html' }, feed, { cache });
    assert.equal(await page(), await page());
    assert.notEqual(readdirSync(cache.directory).length, 0);
  },

  async 'extension functions'(library) {
    const functions = { '{http://exslt.org/strings}names': (nodes) => nodes.map(({ nodeName }) => nodeName).join() };
    const style = stylesheet('<xsl:value-of select="str:names(//*)"/>');
    assert.equal(await transformed(library, style, '<a><b/></a>', { functions }), 'a,b');
  },

  async 'xslt-processor'(library) {
    assert.equal(await transformed(library, stylesheet(TEXT), '<a>b</a>', { engine: 'xslt-processor' }), 'b');
  },

  async 'errors and limits'(library) {
    await assert.rejects(transformed(library, stylesheet(TEXT), '<a>'), library.XsltError);
    const missing = { code: 'NOT_FOUND', message: 'cannot read none.xml: no such file' };
    await assert.rejects(transformed(library, stylesheet(TEXT), { file: 'none.xml' }), missing);
    const beneathFile = (await processorFor(library, stylesheet(TEXT))).transformToURI(
      '<a/>',
      `${process.execPath}/a/b`,
    );
    await assert.rejects(beneathFile, { code: 'WRITE_FAILED', message: /: not a directory$/ });
    const endless = stylesheet('<a><xsl:call-template name="t"/></a>');
    await assert.rejects(transformed(library, endless, '<a/>'), { code: 'LIMIT_EXCEEDED' });
    assert.equal(await transformed(library, stylesheet(TEXT), '<a>b</a>', { limits: { time: 60_000 } }), 'b');
  },
};

async function useXslt3(library, engine) {
  const style = (select) => stylesheet(`<xsl:value-of select="${select}"/>`, 'method="text"', '3.0');
  const options = { engine, limits: { time: 60_000 } };
  assert.equal(await transformed(library, style('upper-case(.)'), '<a>b</a>', options), 'B');
  await assert.rejects(transformed(library, style('error()'), '<a/>', { engine }), { code: 'TRANSFORM_FAILED' });
}

exports.useSaxon = (library) => useXslt3(library, 'saxon');

exports.useService = async (fastify, plugin) => {
  const app = fastify().register(plugin, { workers: 1 });
  try {
    const body = { source: '<a> <b/> </a>', stylesheetName: 'minify' };
    assert.match((await app.inject({ method: 'POST', url: '/transform', body })).body, /<a><b\/><\/a>/);
    assert.equal((await app.inject('/playground/app.js')).statusCode, 200);
  } finally {
    await app.close();
  }
};

/** Prints what became of saxon-js, which a bundle may be without. */
exports.useAll = async (library) => {
  for (const use of Object.values(exports.uses)) await use(library);
  await useXslt3(library, 'auto');
  await exports.useSaxon(library).then(
    () => console.log('saxon-js works'),
    ({ code, message, hint }) => console.log(code, message, hint),
  );
};
