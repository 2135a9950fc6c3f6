import { once } from 'node:events';
import { join } from 'node:path';
import zlib from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { wantsPage } from '../../proxy/pages/negotiation.js';
import { rules } from '../../server/settings/rules.js';
import { answer, BROWSER, folderOf, origin, proxy, style, stylesheet, xml } from './support.js';

let [site, front] = [];
const PAGE = '<body>content</body>';
const tagged = (body, type) => (request, response) =>
  request.headers['if-none-match'] === '"1"' || request.headers['if-modified-since']
    ? response.writeHead(304, { etag: '"1"' }).end()
    : answer(body, {
        'content-type': type,
        etag: '"1"',
        'last-modified': new Date(0).toUTCString(),
        'content-security-policy': 'img-src *',
      })(request, response);

beforeAll(async () => {
  site = await origin({
    '/style.xsl': style(),
    '/a.xml': tagged(xml(), 'text/xml'),
    '/a.html': tagged('<p>', 'text/html'),
  });
  front = await proxy(site.url, { 'cache-ttl': '0', 'max-input': '200KB' });
});

test.each([
  [BROWSER.accept, true],
  ['text/html', true],
  ['TEXT/HTML; charset=utf-8, */*; q=0.1', true],
  ['*/*, application/xml;q=0.5, text/xml;q=0', true],
  ['text/xml, text/html, */*', false],
  ['text/html, */*', false],
  ['text/*', false],
  ['text/html, image/gif, image/jpeg, */*; q=0.2', false],
  ['text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2', false],
  ['application/rss+xml, text/html;q=0.9', false],
  ['text/html;q=0', false],
  ['*/*', false],
  [undefined, false],
])('Accept: %s asks for a page: %s', (accept, expected) => expect(wantsPage({ accept })).toBe(expected));

test.each([
  ['empty', undefined, false],
  ['empty', '*/*', false],
  ['empty', BROWSER.accept, true],
  ['object', undefined, true],
  ['document', '*/*', true],
])('a navigation to %s that accepts %s asks for a page: %s', (destination, accept, expected) =>
  expect(wantsPage({ 'sec-fetch-mode': 'navigate', 'sec-fetch-dest': destination, accept })).toBe(expected),
);

describe('the two forms', () => {
  test.each([401, 404, 422, 500])('an error page is rendered, and keeps its status %i', async (status) => {
    site.routes['/x'] = answer(xml(), { 'www-authenticate': ['Negotiate', 'NTLM'] }, status);
    const page = await front.visit('/x', { 'if-none-match': '*' });
    expect([page.status, page.text, page.headers.etag]).toEqual([status, expect.stringContaining(PAGE), undefined]);
    expect(page.lines['www-authenticate']).toEqual(['Negotiate', 'NTLM']);
    expect(await front.visit('/x', {}, 'HEAD')).toMatchObject({
      status,
      headers: { 'content-length': `${page.bytes.length}` },
    });
    expect(await front.get('/x')).toMatchObject({ status, text: xml() });
  });

  test('a stylesheet of a later version, and a blank page, are logged', async () => {
    const later = stylesheet('<xsl:template match="/"><xsl:sequence select="a"/></xsl:template>').replace(
      '"1.0"',
      '"2.0"',
    );
    Object.assign(site.routes, { '/two.xml': xml('two.xsl'), '/two.xsl': later });
    await front.visit('/two.xml');
    const warnings = front.lines.filter(({ path, level }) => path === '/two.xml' && level === 40);
    expect(warnings.map(({ msg }) => msg)).toEqual([expect.stringContaining('XSLT 2.0'), 'the page is blank']);
  });

  test('a browser gets the page, and others the bytes of the origin', async () => {
    const [page, raw] = [await front.visit('/a.xml'), await front.get('/a.xml')];
    expect(page.text).toContain(PAGE);
    expect(page.headers).toMatchObject({
      'content-type': 'text/html; charset=UTF-8',
      'content-security-policy': 'img-src *',
    });
    expect(page.headers['last-modified']).toBeUndefined();
    expect([raw.text, raw.headers.etag]).toEqual([xml(), '"1"']);
    for (const { headers } of [page, raw]) expect(headers.vary).toBe('Accept, Sec-Fetch-Dest, Sec-Fetch-Mode');
    expect((await front.get('/a.xml', { 'sec-fetch-mode': 'navigate' })).text).toBe(page.text);
  });

  test("a crawler gets a sitemap's XML although its Accept is a browser's", async () => {
    site.routes['/sitemap.xml'] = xml('/style.xsl', '<urlset>content</urlset>');
    const crawled = await front.visit('/sitemap.xml', { 'user-agent': 'Mozilla/5.0 (compatible; Googlebot/2.1)' });
    expect([crawled.text, crawled.headers.vary]).toEqual([
      site.routes['/sitemap.xml'],
      expect.stringMatching(/User-Agent/),
    ]);
    expect((await front.visit('/sitemap.xml')).text).toContain(PAGE);
  });

  test('HEAD has the headers of GET', async () => {
    const [head, { headers }] = [await front.visit('/a.xml', {}, 'HEAD'), await front.visit('/a.xml')];
    expect({ ...head.headers, date: '' }).toEqual({ ...headers, date: '' });
  });

  test('the ETag gives 304 until the stylesheet changes', async () => {
    Object.assign(site.routes, { '/e.xml': xml('e.xsl'), '/e.xsl': style() });
    const known = { 'if-none-match': (await front.visit('/e.xml')).headers.etag };
    expect(await front.visit('/e.xml', known)).toMatchObject({ status: 304, text: '' });
    expect((await front.get('/e.xml', known)).status).toBe(200);
    site.routes['/e.xsl'] = `${style()}<!-- edited -->`;
    expect((await front.visit('/e.xml', known)).status).toBe(200);
  });

  test.each([{ 'if-none-match': '"1"' }, { 'if-modified-since': new Date().toUTCString() }])(
    'the condition %o holds for the XML and for other files, but not for the page',
    async (condition) => {
      const page = await front.visit('/a.xml', condition);
      expect([page.status, page.text, page.headers['content-security-policy']]).toEqual([
        200,
        expect.stringContaining(PAGE),
        'img-src *',
      ]);
      expect((await front.get('/a.xml', condition)).status).toBe(304);
      expect((await front.visit('/a.html', condition)).status).toBe(304);
    },
  );

  test("the reply to a form's POST is rendered, and the form is sent once", async () => {
    site.routes['/form'] = async (request, response) =>
      answer(xml('/style.xsl', `<a>${await request.toArray()}</a>`))(request, response);
    expect((await front.visit('/form', {}, 'POST', 'q=1')).text).toContain('<body>q=1</body>');
    expect(site.count('/form')).toBe(1);
  });

  test.each([
    ['a redirect', xml(), { location: '/a.xml' }, 302],
    ['a range', xml(), { 'content-range': 'bytes 0-66/100' }, 206],
    ['another type', xml(), { 'content-type': 'text/plain' }],
    ['a download', xml(), { 'content-disposition': 'attachment' }],
    ['no-transform', xml(), { 'cache-control': 'no-transform' }],
    ['CSS', '<?xml-stylesheet type="text/css" href="a.css"?><a/>'],
    ['an instruction in a comment', `<!-- ${xml()} --><a/>`],
    ['an instruction after the root', `<a/>${xml('/style.xsl', '')}`],
    ['an empty body', ''],
  ])('%s passes as it is', async (_, body, headers, status = 200) => {
    site.routes['/x'] = answer(body, headers, status);
    const reply = await front.visit('/x');
    expect([reply.status, reply.text, reply.headers['xsltkit-error']]).toEqual([status, body, undefined]);
  });

  test('XML with no stylesheet streams', async () => {
    let finish;
    site.routes['/slow'] = (_, response) => {
      response.writeHead(200, { 'content-type': 'text/xml' }).write('<log><a/>');
      finish = () => response.end('</log>');
    };
    const [response] = await once(front.open('/slow', BROWSER).end(), 'response');
    finish();
    expect((await response.toArray()).join('')).toBe('<log><a/></log>');
  });
});

describe('encodings', () => {
  const CODINGS = {
    gzip: [zlib.gzipSync, zlib.gunzipSync],
    br: [zlib.brotliCompressSync, zlib.brotliDecompressSync],
    deflate: [zlib.deflateRawSync, zlib.inflateSync],
  };

  test.each(Object.keys(CODINGS))('an origin that sends %s', async (coding) => {
    const [pack, unpack] = CODINGS[coding];
    const packed = (text) => answer(pack(text), { 'content-encoding': coding });
    Object.assign(site.routes, { '/z.xml': packed(xml('z.xsl')), '/z.xsl': packed(style()) });
    const page = await front.visit('/z.xml', { 'accept-encoding': `${coding}, zstd` });
    expect(`${unpack(page.bytes)}`).toContain(PAGE);
    expect(site.requests.findLast(({ url }) => url === '/z.xml').headers['accept-encoding']).toBe(coding);
    expect((await front.get('/z.xml', { 'accept-encoding': coding })).bytes).toEqual(pack(xml('z.xsl')));
  });

  const text = xml('/style.xsl', '<a>é</a>');
  test.each([
    [
      'a declared encoding',
      Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>\r\n${text}`, 'latin1'),
      'text/xml',
    ],
    ['a charset', Buffer.from(text, 'latin1'), 'text/xml; charset=windows-1252'],
    ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le'), 'text/xml'],
    ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(), 'application/rss+xml'],
    [
      'a long prolog',
      `\uFEFF<!--${' <b> '.repeat(9000)}--><!DOCTYPE a [<!ENTITY e "<c>]>"><!-- ' -->]>${text}`,
      'text/xml',
    ],
  ])('%s', async (_, body, type) => {
    site.routes['/x'] = answer(body, { 'content-type': type });
    expect((await front.visit('/x')).text).toContain('<body>é</body>');
  });

  test("a page keeps xsl:output's encoding if it has a form", async () => {
    const latin = '<xsl:output encoding="ISO-8859-1"/>';
    Object.assign(site.routes, { '/x': xml('x.xsl'), '/x.xsl': style('é€', latin) });
    expect((await front.visit('/x')).text).toContain('é€');
    site.routes['/x.xsl'] = style('<form>é</form>', latin);
    const { headers, bytes } = await front.visit('/x');
    expect([headers['content-type'], bytes.includes('<form>é', 'latin1')]).toEqual([
      'text/html; charset=ISO-8859-1',
      true,
    ]);
    site.routes['/x.xsl'] = style('<link rel="stylesheet" href="a.css"/>', latin);
    expect((await front.visit('/x')).headers['content-type']).toBe('text/html; charset=ISO-8859-1');
  });
});

describe('what a page reads', () => {
  test('a redirected stylesheet reads from where it ended, and its own origin by full URL', async () => {
    Object.assign(site.routes, {
      '/x': xml('old.xsl'),
      '/old.xsl': answer('', { location: `${site.url}/new/main.xsl` }, 302),
      '/new/main.xsl': style(
        `<xsl:call-template name="t"/><xsl:value-of select="document('${site.url}/d.xml')"/>`,
        '<xsl:import href="t.xsl"/>',
      ),
      '/new/t.xsl': stylesheet('<xsl:template name="t">con</xsl:template>'),
      '/d.xml': '<d>tent</d>',
    });
    const [first, second] = [await front.visit('/x'), await front.visit('/x')];
    expect([first.text, first.headers.etag]).toEqual([expect.stringContaining(PAGE), second.headers.etag]);
  });

  test('an embedded stylesheet', async () => {
    site.routes['/x'] = xml('#s', `<a>${style('content').replace('<xsl:stylesheet', '$& id="s"')}</a>`);
    expect((await front.visit('/x')).text).toContain(PAGE);
  });

  test("another origin needs --allow-remote, and gets nothing of the visitor's", async () => {
    const other = await origin({ '/s.xsl': style(), '/d.xml': '<d>far</d>' });
    Object.assign(site.routes, {
      '/x': xml(`${other.url}/s.xsl`),
      '/y': xml('y.xsl', `<!DOCTYPE a SYSTEM "${other.url}/a.dtd"><a/>`),
      '/y.xsl': style(`con<xsl:value-of select="document('${other.url}/d.xml')"/>tent`),
    });
    expect((await front.visit('/x')).headers['xsltkit-error']).toMatch(/--allow-remote/);
    expect((await front.visit('/y')).text).toContain(PAGE);
    expect(other.requests).toEqual([]);
    const open = await proxy(site.url, { 'allow-remote': other.url });
    expect((await open.visit('/x', { cookie: 'a=1', authorization: 'Basic eDp5' })).text).toContain(PAGE);
    expect(Object.keys(other.requests[0].headers).filter((name) => /cookie|auth|forward/.test(name))).toEqual([]);
  });

  test('no local file', async () => {
    const secret = join(folderOf({ 's.xml': '<s>hidden</s>' }), 's.xml');
    Object.assign(site.routes, {
      '/x': xml('x.xsl'),
      '/x.xsl': style(`<xsl:value-of select="document('file://${secret}')"/>`),
    });
    const { status, text } = await front.visit('/x');
    expect([status, text.includes('hidden')]).toEqual([200, false]);
  });
});

describe('a failure gives the XML, with the cause and the place', () => {
  test.each([
    ['a bad stylesheet', xml('x.xsl'), style('\n<xsl:value-of select="1 +"/>'), /\/x\.xsl:2:\d+: XPATH/],
    ['a missing stylesheet', xml('none.xsl'), '', /none\.xsl.* 404/],
    ['malformed XML', xml('x.xsl', '\n<a></b>'), style(), /\/x:2:\d+: XML_MALFORMED/],
    [
      'a message',
      xml('x.xsl'),
      style('<xsl:message terminate="yes">é&#13;&#10;a: b</xsl:message>'),
      /%C3%A9%0D%0Aa: b/,
    ],
    ['a large document', xml('x.xsl', `<a>${'x'.repeat(900_000)}</a>`), style(), /--max-input/],
  ])('%s', async (_, body, sheet, cause) => {
    Object.assign(site.routes, { '/x': answer(body, { 'cache-control': 'max-age=99' }), '/x.xsl': sheet });
    front.lines.length = 0;
    const { status, text, headers } = await front.visit('/x');
    expect([status, text === body, headers['cache-control']]).toEqual([200, true, 'no-store']);
    expect(headers['xsltkit-error']).toMatch(cause);
    expect(front.lines).toContainEqual(
      expect.objectContaining({ msg: 'the page was not rendered', path: '/x', code: expect.any(String) }),
    );
  });

  test('the log has no query', async () => {
    site.routes['/x?key=hush'] = xml('/style.xsl', '<a>');
    expect((await front.visit('/x?key=hush')).headers['xsltkit-error']).toMatch(/XML_MALFORMED/);
    expect(JSON.stringify(front.lines)).not.toContain('hush');
  });

  test('a body that the origin breaks off is broken off for the visitor', async () => {
    site.routes['/x'] = (_, response) =>
      response.writeHead(200, { 'content-type': 'text/xml' }).write(xml(), () => response.destroy());
    await expect(front.visit('/x')).rejects.toThrow(/hang up|aborted|ECONNRESET/);
  });
});

describe('--render', () => {
  test('styles XML that names no stylesheet', async () => {
    const folder = folderOf({
      'a.xsl': style('<xsl:call-template name="t"/>', '<xsl:include href="b.xsl"/>'),
      'b.xsl': stylesheet('<xsl:template name="t">local</xsl:template>'),
    });
    const feed = '<rss version="2.0"><channel><title>Tides</title></channel></rss>';
    Object.assign(site.routes, {
      '/feed.xml?p=2': feed,
      '/l/1.xml': '<a/>',
      '/l/2.xml': xml(),
      '/l/m/3.xml': '<a/>',
      '/d/e.rss': '<a>content</a>',
    });
    const ruled = await proxy(site.url, {
      render: ['/feed.xml=builtin:feed-to-html', `/l/*.xml=${folder}/a.xsl *.rss=/style.xsl`],
    });
    expect((await ruled.visit('/feed.xml?p=2')).text).toMatch(/Tides<\/h1>/);
    expect((await ruled.get('/feed.xml?p=2')).text).toBe(feed);
    expect((await ruled.visit('/l/1.xml')).text).toContain('<body>local</body>');
    for (const path of ['/l/2.xml', '/d/e.rss']) expect((await ruled.visit(path)).text).toContain(PAGE);
    expect((await ruled.visit('/l/m/3.xml')).text).toBe('<a/>');
    site.routes['/l/4.xml'] = answer('<Error/>', {}, 404);
    expect((await ruled.visit('/l/4.xml')).text).toBe('<Error/>');
  });

  test.each([
    ['feed.xml', /PATTERN=STYLESHEET/],
    ['/a=none.xsl', /none.xsl is not a file/],
    ['/a=builtin:none', /no bundled/],
  ])('%s is refused', (rule, message) => expect(() => rules(rule)).toThrow(message));
});
