import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectProblem, folderOf, SUM, selecting, service, stylesheet } from './helpers.js';

const LIST = '<list><n>1</n><n>2</n></list>';
const LATIN = '<?xml version="1.0" encoding="ISO-8859-1"?><a>café</a>';
const COPY = stylesheet('<xsl:template match="/"><xsl:copy-of select="."/></xsl:template>');
const GROUPS = stylesheet(
  `<xsl:output method="text"/><xsl:template match="/">
    <xsl:variable name="words" select="map { 'a': 'first', 'b': 'second' }"/>
    <xsl:for-each-group select="//i" group-by="@k">
      <xsl:value-of select="$words(string(current-grouping-key())) || count(current-group())"/>
      <xsl:result-document href="{current-grouping-key()}.txt">group</xsl:result-document>
    </xsl:for-each-group></xsl:template>`,
  'version="3.0"',
);
const ITEMS = '<r><i k="a"/><i k="b"/><i k="a"/></r>';

let api;
let root;
let folder;
beforeAll(async () => {
  root = folderOf({
    'secret.xml': '<secret>hidden</secret>',
    'outside.xsl': SUM,
    'named/sum.xsl': SUM,
    'named/text.xslt': selecting('.'),
    'named/groups.xsl': GROUPS,
    'named/data.xml': '<data>inside</data>',
    'named/read.xsl': selecting('document($file)', '<xsl:param name="file" select="\'data.xml\'"/>'),
    'named/follow.xsl': selecting('document(/a/@href)'),
    'named/broken.xsl': stylesheet('\n<xsl:import href="lib/absent.xsl"/>'),
    'named/main.xsl': stylesheet('<xsl:import href="lib/part.xsl"/>'),
    'named/lib/part.xsl': selecting("'before'"),
  });
  folder = join(root, 'named');
  symlinkSync(join(root, 'outside.xsl'), join(folder, 'link.xsl'));
  symlinkSync(join(root, 'secret.xml'), join(folder, 'link.xml'));
  api = await service({ stylesheets: folder, 'max-body': '256KB', 'max-files': '8' });
});

describe('the multipart form', () => {
  test('takes fields or files, and parameters as a list', async () => {
    expect((await api.form({ xml: LIST, xsl: SUM, parameters: 'id=a\\;b=c;other=2;' })).text).toBe('a;b=c:3');
    expect((await api.form({ xml: [LIST, 'a.xml'], xsl: [SUM, 'a.xsl'], 'param.id': 'é' })).text).toBe('é:3');
    expect((await api.form({ xml: [LIST, 'blob'], xsl: [SUM, 'blob'] })).text).toBe(':3');
    expect((await api.form({ xml: LIST, stylesheet: 'sum' })).text).toBe(':3');
  });

  test('makes side files reachable from imports, document() and DTDs', async () => {
    const parts = (word) => ({
      xml: ['<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>', 'a.xml'],
      xsl: [stylesheet('<xsl:import href="lib/part.xsl"/>'), 'a.xsl'],
      'lib/part.xsl': [selecting(`concat(., document('../é x.xml'), '${word}')`), 'part.xsl'],
      one: ['<!ENTITY e "entity">', 'a.dtd'],
      two: ['<d>+data+</d>', 'é x.xml'],
    });
    expect((await api.form(parts('old'))).text).toBe('entity+data+old');
    expect((await api.form(parts('new'))).text).toBe('entity+data+new');
  });

  test('keeps the bytes of a legacy encoding, in a file or a field', async () => {
    const xsl = selecting('.');
    expect((await api.form({ xml: [Buffer.from(LATIN, 'latin1'), 'a.xml'], xsl })).text).toBe('café');
    expect((await api.form({ xml: [Buffer.from('\uFEFF<a>café</a>', 'utf16le'), 'a.xml'], xsl })).text).toBe('café');
    expect((await api.form({ xml: LATIN, xsl })).text).toBe('café');
    const body = Buffer.from(
      `--b\r\nContent-Disposition: form-data; name="xml"\r\n\r\n${LATIN}\r\n--b--\r\n`,
      'latin1',
    );
    expect((await api.post('/transform?stylesheet=text', body, 'multipart/form-data; boundary=b')).text).toBe('café');
  });

  test('refuses what is cut short, misnamed or too many', async () => {
    const cut = '--b\r\nContent-Disposition: form-data; name="xml"\r\n\r\n<a/>';
    expectProblem(await api.post('/transform', cut, 'multipart/form-data; boundary=b'), 400, 'INVALID_ARGUMENT', /cut/);
    expectProblem(await api.post('/transform', cut, 'multipart/form-data'), 400, 'INVALID_ARGUMENT', /boundary/);
    expectProblem(await api.form({ xml: LIST, xslt: SUM }), 400, 'INVALID_ARGUMENT', /no field "xslt"/);
    expectProblem(await api.form({ xml: LIST, xsl: SUM, parameters: 'a' }), 400, 'INVALID_ARGUMENT', /a=1;b=2/);
    const many = Object.fromEntries([...'abcdefghi'].map((name) => [name, ['<a/>', `${name}.xml`]]));
    expectProblem(await api.form(many), 413, 'LIMIT_EXCEEDED', /--max-files/);
  });
});

describe('the JSON form', () => {
  test('takes text, names, typed parameters and side files', async () => {
    expect((await api.json({ source: LIST, stylesheet: SUM, params: { id: 7 } })).text).toBe('7:3');
    expect((await api.json({ source: LATIN, stylesheetName: 'text.xslt' })).text).toBe('café');
    const stylesheet = selecting("concat(document('a.xml'), count(document('')/*))");
    expect((await api.json({ source: LIST, stylesheet, files: { 'a.xml': LATIN } })).text).toBe('café1');
  });

  test('keeps the digits of a JSON source, and takes __proto__ as a name', async () => {
    const xsl = JSON.stringify(selecting('concat(/a/n, $__proto__)', '<xsl:param name="__proto__"/>'));
    const body = `{"params":{"__proto__":"!"},"source":{"a":{"n":12345678901234567890.10}},"stylesheet":${xsl}}`;
    expect((await api.post('/transform', `\uFEFF${body}`, 'application/json')).text).toBe('12345678901234567890.10!');
  });

  test.each([
    [{ stylesheet: SUM }, /no document/],
    [{ source: LIST, stylesheet: SUM, stylesheetName: 'sum' }, /more than one way/],
    [{ source: LIST, stylesheet: SUM, param: {} }, /no member "param"/],
    [{ source: LIST, stylesheet: SUM, params: { a: { xpath: '1' } } }, /a string, a number or a boolean/],
    [{ source: LIST, stylesheet: SUM, params: { 'a b': 1 } }, /not a parameter name/],
    [{ source: LIST, stylesheet: SUM, engine: 'xalan' }, /engine must be one of/],
    [{ sourceUrl: 'feed.xml', stylesheet: SUM }, /absolute URL/],
    [[1], /is an object/],
  ])('refuses %j', async (body, detail) => expectProblem(await api.json(body), 400, 'INVALID_ARGUMENT', detail));
});

describe('the raw form', () => {
  test('takes a name with or without its extension, and parameters', async () => {
    expect((await api.post('/transform?stylesheet=sum&param.id=a+%26', LIST)).text).toBe('a &:3');
    expect((await api.post('/transform?stylesheet=sum.xsl', LIST, 'application/x-www-form-urlencoded')).text).toBe(
      ':3',
    );
    expect((await api.post('/transform?stylesheet=lib/part', LIST)).text).toBe('before');
    expect((await api.post('/transform?stylesheet=builtin:minify', '<a> <b/> </a>')).text).toContain('<a><b/></a>');
  });

  test('honours the charset and the content encoding', async () => {
    const body = Buffer.from('<a>\x80</a>', 'latin1');
    expect((await api.post('/transform?stylesheet=text', body, 'text/xml; charset="windows-1252"')).text).toBe('€');
    const zipped = await api.post('/transform?stylesheet=sum', gzipSync(LIST), 'text/xml', {
      'content-encoding': 'gzip',
    });
    expect(zipped.text).toBe(':3');
  });

  test('reads HTML and JSON', async () => {
    expect((await api.post('/transform?stylesheet=text', '<p>a<p>b&nbsp;', 'text/html')).text).toBe('ab\u00a0');
    expect((await api.post('/transform?stylesheet=sum', '{"l":{"n":[4,5]}}', 'application/json')).text).toBe(':9');
  });

  test("uses the document's own stylesheet: one that was sent, or a named one", async () => {
    const source = `<?xml-stylesheet type="text/xsl" href="sum.xsl"?>${LIST}`;
    expect((await api.json({ source, files: { 'sum.xsl': selecting("'sent'") } })).text).toBe('sent');
    expect((await api.post('/transform', source)).text).toBe(':3');
    expectProblem(await api.post('/transform', LIST), 400, 'NO_STYLESHEET');
  });

  test('413 and 415', async () => {
    const [path, large] = ['/transform?stylesheet=sum', `<a>${' '.repeat(300_000)}</a>`];
    expectProblem(await api.post(path, large), 413, 'LIMIT_EXCEEDED', /256KB.*--max-body/);
    const gzip = { 'content-encoding': 'gzip' };
    expectProblem(await api.post(path, gzipSync(large), 'text/xml', gzip), 413, 'LIMIT_EXCEEDED', /--max-body/);
    expectProblem(await api.post(path, LIST, 'text/xml', gzip), 400, 'INVALID_ARGUMENT', /not valid gzip/);
    expectProblem(await api.post(path, LIST, 'image/png'), 415, 'UNSUPPORTED_MEDIA_TYPE');
    expectProblem(await api.post(path, LIST, 'nonsense'), 415, 'UNSUPPORTED_MEDIA_TYPE');
    expectProblem(await api.post(path, 'a=b', 'text/plain'), 415, 'UNSUPPORTED_MEDIA_TYPE');
    expectProblem(await api.post(path, LIST, 'text/xml', { 'content-encoding': 'lzw' }), 415, 'UNSUPPORTED_MEDIA_TYPE');
  });
});

describe('the reply', () => {
  const writing = (output, body) => stylesheet(`<xsl:output ${output}/><xsl:template match="/">${body}</xsl:template>`);

  test('has the media type and charset of xsl:output, and the protective headers', async () => {
    const stylesheet = writing('method="text" media-type="text/csv" encoding="ISO-8859-1"', 'é');
    const { bytes, headers } = await api.json({ source: LIST, stylesheet });
    expect([...bytes]).toEqual([0xe9]);
    expect(headers).toMatchObject({
      'content-type': 'text/csv; charset=iso-8859-1',
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringMatching(/^sandbox /),
      'server-timing': expect.stringMatching(/compile;dur=[\d.]+, .*transform;dur=[\d.]+$/),
      'cache-status': 'xsltkit-stylesheet; fwd=miss',
    });
    expect((await api.json({ source: LIST, stylesheet })).headers['cache-status']).toBe('xsltkit-stylesheet; hit');
  });

  test("keeps a stylesheet's text out of the headers", async () => {
    const stylesheet = writing('method="text" media-type="a/b&#13;&#10;Set-Cookie: c=d"', 'x');
    const { headers } = await api.json({ source: LIST, stylesheet });
    expect([headers['content-type'], headers['set-cookie']]).toEqual(['text/plain; charset=utf-8', undefined]);
  });

  test('is compressed on request', async () => {
    const send = (coding) =>
      api.post('/transform?stylesheet=text', `<a>${'x'.repeat(5000)}</a>`, 'text/xml', { 'accept-encoding': coding });
    expect(await send('gzip')).toMatchObject({ text: 'x'.repeat(5000), headers: { 'content-encoding': 'gzip' } });
    expect((await send('identity')).headers['content-encoding']).toBeUndefined();
  });

  test('follows the output overrides', async () => {
    const send = (fields) => api.json({ source: '<a k="1"><b>é</b></a>', stylesheet: COPY, ...fields });
    expect((await send({ to: 'json', array: ['b'] })).json).toEqual({ a: { '@k': '1', b: ['é'] } });
    expect((await send({ indent: true, outputEncoding: 'US-ASCII' })).text).toMatch(/\n +<b>&#(233|xE9);/i);
    const listed = await send({ output: 'method=text;media-type=text/x-list' });
    expect([listed.text, listed.headers['content-type']]).toEqual(['é', 'text/x-list; charset=utf-8']);
  });

  test('is an envelope on request', async () => {
    const sheet = stylesheet(
      `<xsl:output method="text" encoding="UTF-16"/><xsl:template match="/">é<xsl:message>hello</xsl:message>
      <e:document href="${root}/more.txt" method="text">more</e:document></xsl:template>`,
      'version="1.0" xmlns:e="http://exslt.org/common" extension-element-prefixes="e"',
    );
    expect((await api.json({ source: LIST, stylesheet: sheet, envelope: true })).json).toMatchObject({
      result: 'é',
      mediaType: 'text/plain',
      messages: [{ kind: 'message', text: 'hello' }],
      documents: [{ href: `${root}/more.txt`, result: 'more' }],
    });
    expect((await api.json({ source: LIST, stylesheet: sheet })).headers['xsltkit-warning']).toMatch(/envelope=true/);
    expect(existsSync(join(root, 'more.txt'))).toBe(false);
  });

  test('has its bytes in the envelope, if they are not UTF-8', async () => {
    const envelope = async (outputEncoding) =>
      (await api.json({ source: '<a>é</a>', stylesheet: selecting('.'), outputEncoding, envelope: true })).json;
    expect([(await envelope('ISO-8859-1')).base64, (await envelope('UTF-8')).base64]).toEqual(['6Q==', undefined]);
  });

  test('comes from main files that a JSON request names among its files', async () => {
    const files = {
      'xsl/main.xsl': stylesheet('<xsl:import href="lib.xsl"/>'),
      'xsl/lib.xsl': selecting('document(/a/@href)'),
      'data/a.xml': '<a href="b.xml"/>',
      'data/b.xml': '<b>beside</b>',
      'b.xml': '<b>above</b>',
    };
    const body = { sourceFile: 'data/a.xml', stylesheetFile: 'xsl/main.xsl', files };
    expect((await api.json(body)).text).toBe('beside');
    expectProblem(
      await api.json({ ...body, sourceFile: 'a.xml' }),
      400,
      'INVALID_ARGUMENT',
      /name in files, not "a.xml"/,
    );
    expectProblem(await api.json({ ...body, source: '<a/>' }), 400, 'INVALID_ARGUMENT', /not both/);
  });

  test('places a fault in the file that has it', async () => {
    const inSource = await api.form({ xml: ['<a>\n <b></a>', 'my doc.xml'], xsl: SUM });
    expectProblem(inSource, 422, 'XML_MALFORMED');
    expect(inSource.json).toMatchObject({ uri: 'my doc.xml', line: 2, column: expect.any(Number), phase: 'source' });
    expect(inSource.json.requestId).toBe(inSource.headers['x-request-id']);
    const inStylesheet = await api.json({ source: LIST, stylesheet: `\n\n${selecting('1 +')}` });
    expect(inStylesheet.json).toMatchObject({ status: 422, code: 'XPATH_SYNTAX', uri: 'stylesheet', line: 3 });
  });
});

describe('files of the server', () => {
  test.each(['absent', '../outside', '../outside.xsl', 'data.xml', 'a%00b', 'builtin:sum', 'sum.xsl/x'])(
    'the name %s is unknown',
    async (name) => expectProblem(await api.post(`/transform?stylesheet=${name}`, LIST), 404, 'NOT_FOUND'),
  );

  test('a named stylesheet reads only below its folder, links resolved', async () => {
    expect((await api.post('/transform?stylesheet=read', LIST)).text).toBe('inside');
    for (const query of ['read&param.file=../secret.xml', 'read&param.file=link.xml', 'link']) {
      const response = await api.post(`/transform?stylesheet=${query}`, LIST);
      expectProblem(response, 403, 'ACCESS_DENIED');
      expect(response.text).not.toContain(root);
    }
  });

  test('what a client sends reads no file, not even one of that folder', async () => {
    const url = `file://${folder}/data.xml`;
    const xinclude = `<a><i:include xmlns:i="http://www.w3.org/2001/XInclude" href="${url}"/></a>`;
    for (const body of [
      { source: LIST, stylesheet: selecting(`document('${url}')`) },
      { source: LIST, stylesheet: stylesheet(`<xsl:import href="file://${folder}/sum.xsl"/>`) },
      { source: `<!DOCTYPE a [<!ENTITY e SYSTEM "${url}">]><a>&e;</a>`, stylesheetName: 'text' },
      { source: `<a href="${url}"/>`, stylesheetName: 'follow' },
      { source: xinclude, stylesheetName: 'text', xinclude: true },
      { sourceUrl: url, stylesheetName: 'text' },
      { source: LIST, stylesheetUrl: `file://${folder}/sum.xsl` },
    ]) {
      expectProblem(await api.json(body), 403, 'ACCESS_DENIED');
    }
  });

  test('an error in a named stylesheet shows neither its path nor its text', async () => {
    const response = await api.post('/transform?stylesheet=broken', LIST);
    expect(response.json).toMatchObject({ status: 422, code: 'NOT_FOUND', uri: 'broken.xsl', line: 2 });
    expect(response.text).not.toMatch(/xsltkit-service-|xsl:import href/);
  });

  test('a change to an imported module is seen without a restart', async () => {
    expect((await api.post('/transform?stylesheet=main', LIST)).text).toBe('before');
    expect((await api.post('/transform?stylesheet=main', LIST)).text).toBe('before');
    writeFileSync(join(folder, 'lib/part.xsl'), selecting("'latest'"));
    expect((await api.post('/transform?stylesheet=main', LIST)).text).toBe('latest');
  });
});

describe('engines', () => {
  test('a 3.0 stylesheet runs by name', async () => {
    const { json } = await api.post('/transform?stylesheet=groups&envelope=true', ITEMS);
    expect(json).toMatchObject({ result: 'first2second1', documents: [{ href: 'a.txt' }, { href: 'b.txt' }] });
  });

  test("a client's stylesheet runs only on the native engine, unless the operator opts in", async () => {
    const other = { source: LIST, stylesheet: SUM, engine: 'xslt-processor' };
    expect((await api.json({ source: ITEMS, stylesheet: GROUPS })).text).toBe('first2second1');
    expectProblem(await api.json(other), 403, 'ACCESS_DENIED', /--client-engines/);
    const associated = { source: '<?xml-stylesheet type="text/xsl" href="g.xsl"?><a/>', files: { 'g.xsl': GROUPS } };
    expectProblem(await api.json({ ...associated, engine: 'saxon' }), 403, 'ACCESS_DENIED', /--client-engines/);
    expect((await (await service({ 'client-engines': true })).json(other)).text).toBe(':3');
  });
});

describe('the other routes', () => {
  test('/query', async () => {
    expect((await api.post('/query?xpath=//n', LIST)).text).toBe('1\n2\n');
    expect((await api.post('/query?xpath=//n[.=$v]&param.v=2&as=xml', LIST)).text).toBe('<n>2</n>\n');
    expect((await api.post('/query?css=p.x', '<p class=x>a<p>b', 'text/html')).text).toBe('a\n');
    const spaced = '<a xmlns="urn:a"><b>1</b></a>';
    const body = { source: spaced, xpath: 'count(//p:b)', namespaces: { p: 'urn:a' }, as: 'json' };
    expect((await api.json(body, '/query')).json).toBe(1);
    expect((await api.post('/query?xpath=//b', spaced)).headers['xsltkit-warning']).toMatch(/default namespace/);
  });

  test('/convert', async () => {
    expect((await api.post('/convert?to=json', LIST)).json).toEqual({ list: { n: ['1', '2'] } });
    expect((await api.post('/convert?from=json', '{"a":{"@b":1}}', 'application/json')).text).toContain('<a b="1"/>');
  });

  test('/check', async () => {
    const faulty = stylesheet(
      '<xsl:template match="/">\n<xsl:value-of select="$a"/>\n<xsl:if test="("/></xsl:template>',
    );
    const { errors } = (await api.post('/check', faulty)).json;
    expect(errors.map(({ line }) => line).sort()).toEqual([2, 3]);
    expect((await api.post('/check', SUM)).json).toEqual({ errors: [] });
  });

  test('/stylesheets', async () => {
    const { json, text } = await api.send('/stylesheets');
    const byName = Object.fromEntries(json.stylesheets.map((each) => [each.name, each]));
    expect(byName.sum).toMatchObject({ bundled: false, method: 'text', parameters: [{ name: 'id' }] });
    expect(byName['feed-to-html']).toMatchObject({ bundled: true, engine: 'native' });
    expect(byName.broken.error.code).toBe('NOT_FOUND');
    expect(text).not.toContain(root);
    const { stylesheets } = (await api.send('/stylesheets?subfolders=true')).json;
    expect(stylesheets.map(({ name }) => name).filter((name) => !(name in byName))).toEqual(['lib/part']);
  });

  test('/metrics counts by route, and /health answers', async () => {
    await api.post('/transform?stylesheet=sum', LIST);
    expect((await api.send('/metrics')).text).toMatch(
      /^xsltkit_requests_total{route="\/transform",status="200"} \d+$/m,
    );
    expect((await api.send('/health')).json).toEqual({ status: 'ok' });
  });

  test('/openapi.json names only routes and schemas that exist', async () => {
    const { json, text } = await api.send('/openapi.json');
    for (const [url, methods] of Object.entries(json.paths)) {
      for (const method of Object.keys(methods)) expect(api.app.hasRoute({ url, method }), url).toBe(true);
    }
    for (const [, name] of text.matchAll(/#\/components\/schemas\/(\w+)/g))
      expect(json.components.schemas).toHaveProperty(name);
  });

  test('what is no route is a problem too', async () => {
    expectProblem(await api.send('/absent'), 404, 'NOT_FOUND');
    expectProblem(await api.send('/transform', { method: 'PUT' }), 405, 'METHOD_NOT_ALLOWED', /GET, POST/);
    expectProblem(await api.send('/jobs/%zz'), 400, 'INVALID_ARGUMENT');
    expectProblem(await api.json({ source: LIST, stylesheet: SUM }, '/jobs'), 404, 'NOT_FOUND', /--redis/);
  });
});
