import { once } from 'node:events';
import { symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { keepOnProxy, leavesTarget } from '../../proxy/sites/addresses.js';
import { Started, XSLTKIT } from '../../scripts/service/processes.js';
import { answer, BROWSER, clientOf, folderOf, later, origin, proxy, style, xml } from './support.js';

describe('in front of an origin', () => {
  let [site, front] = [];
  const echo = async (request, response) => {
    const body = Buffer.concat(await request.toArray().catch(() => []));
    response.writeHead(418, { 'set-cookie': ['a=1', 'b=2'], connection: 'x-hop', 'x-hop': '1' }).end(body);
  };
  beforeAll(async () => {
    site = await origin({ '/echo': echo, '//%E9/../x?a=%ff&a': echo });
    front = await proxy(site.url);
  });

  test.each(['PUT', 'DELETE', 'PROPFIND'])('%s passes with its path, headers and body', async (method) => {
    const body = Buffer.alloc(300_000, 0xe9);
    const sent = {
      range: 'bytes=1-',
      cookie: 'c=3',
      'content-length': body.length,
      connection: 'x-own',
      'x-own': '1',
      'x-forwarded-for': '10.0.0.1',
    };
    const { status, bytes, headers } = await front.visit('//%E9/../x?a=%ff&a', sent, method, body);
    expect([status, bytes.equals(body), headers['set-cookie'], headers['x-hop'], headers.vary]).toEqual([
      418,
      true,
      ['a=1', 'b=2'],
      undefined,
      undefined,
    ]);
    const seen = site.requests.at(-1).headers;
    expect(seen).toMatchObject({
      range: 'bytes=1-',
      cookie: 'c=3',
      host: new URL(site.url).host,
      'x-forwarded-for': '127.0.0.1',
      via: '1.1 xsltkit',
    });
    expect(seen['x-own']).toBeUndefined();
  });

  test('a redirect stays on the proxy', async () => {
    site.routes['/r'] = answer('', { location: `${site.url}/to?a#b` }, 302);
    expect((await front.get('/r')).headers.location).toBe(`${front.url}/to?a#b`);
    const behind = await proxy(site.url, { 'trust-proxy': 'loopback', 'preserve-host': true });
    expect((await behind.get('/r', { host: 'site.test', 'x-forwarded-proto': 'https' })).headers.location).toBe(
      'https://site.test/to?a#b',
    );
    expect(site.requests.at(-1).headers.host).toBe('site.test');
  });

  test('a whole URL as the target of a request goes to the origin', async () => {
    const other = await origin();
    expect([(await front.get(`${other.url}/echo`)).status, other.requests]).toEqual([418, []]);
  });

  test('the headers of an event stream come before its first event', async () => {
    site.routes['/events'] = (_, response) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    const [response] = await once(front.open('/events').end(), 'response');
    expect(response.headers['content-type']).toBe('text/event-stream');
    response.destroy();
    await expect.poll(() => site.requests.at(-1).socket.destroyed).toBe(true);
  });

  test('a WebSocket is tunnelled, and another upgrade is answered in HTTP/1.1', async () => {
    const server = createServer().on('upgrade', (_, socket) => {
      socket.write('HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n');
      socket.pipe(socket);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    later(() => void server.close());
    const tunnel = await proxy(`http://127.0.0.1:${server.address().port}`);
    const [, socket] = await once(tunnel.open('/', { connection: 'upgrade', upgrade: 'websocket' }).end(), 'upgrade');
    socket.end('ping');
    expect(`${await socket.toArray()}`).toBe('ping');
    expect(await front.get('/echo', { connection: 'upgrade', upgrade: 'h2c' }, 'POST', 'body')).toMatchObject({
      status: 418,
      text: 'body',
    });
  });

  test('an origin that is down gives 502, and the proxy is still healthy', async () => {
    const gone = await origin();
    const lonely = await proxy(gone.url);
    gone.routes['/'] = (request) => request.socket.destroy();
    expect([(await lonely.get('/')).status, (await lonely.get('/.xsltkit/health')).status]).toEqual([502, 200]);
  });

  test('a request for a WebSocket gets an answer when the site refuses it or is down', async () => {
    const gone = await origin({ '/large': 'x'.repeat(5e6) });
    const lonely = await proxy(gone.url);
    const headers = { connection: 'upgrade', upgrade: 'websocket' };
    expect([(await lonely.get('/', headers)).status, (await lonely.get('/large', headers)).bytes.length]).toEqual([
      404, 5e6,
    ]);
    gone.routes['/'] = (request) => request.socket.destroy();
    expect((await lonely.get('/', headers)).status).toBe(502);
  });

  test('a site that never answers gives 504, and XML that stops half way goes out as it is', async () => {
    site.routes['/never'] = () => {};
    site.routes['/half'] = (_, response) =>
      response.writeHead(200, { 'content-type': 'text/xml' }).write(xml('s.xsl', '<a>'));
    const hasty = await proxy(site.url, { 'site-timeout': '300ms' });
    for (const headers of [{}, { connection: 'upgrade', upgrade: 'websocket' }])
      expect((await hasty.get('/never', headers)).status).toBe(504);
    expect(hasty.lines).toContainEqual(expect.objectContaining({ reason: expect.stringContaining('--site-timeout') }));
    const [response] = await once(hasty.open('/half', BROWSER).end(), 'response');
    response.destroy();
    expect(response.headers['xsltkit-error']).toMatch(/no more of the document/);
  });

  test('large and repeated headers pass, with a page too', async () => {
    const headers = { 'x-large': 'x'.repeat(200_000), 'www-authenticate': ['Negotiate', 'Basic realm="a, b"'] };
    Object.assign(site.routes, { '/h.xml': answer(xml('h.xsl'), headers), '/h.xsl': answer(style(), headers) });
    for (const { lines, headers: got } of [await front.get('/h.xml'), await front.visit('/h.xml')]) {
      expect([lines['www-authenticate'], got['x-large'].length, got['xsltkit-error']]).toEqual([
        headers['www-authenticate'],
        200_000,
        undefined,
      ]);
    }
  });

  test('connections to the site are reused', async () => {
    Object.assign(site.routes, { '/r.xml': xml('r.xsl'), '/r.xsl': style() });
    const fresh = await proxy(site.url, { 'cache-ttl': '0' });
    site.requests.length = 0;
    for (const method of ['GET', 'POST', 'GET']) await fresh.visit('/r.xml', {}, method);
    expect(new Set(site.requests.map(({ socket }) => socket)).size).toBe(1);
  });

  test.each([
    ['/one', '/one', '/one/'],
    ['/two/', '/two/', '/two'],
  ])('the root of the target %s does not loop when the site sends %s to %s', async (path, from, to) => {
    Object.assign(site.routes, { [`${from}?q`]: answer('', { location: `${to}?q` }, 301), [`${to}?q`]: '<home/>' });
    expect(await (await proxy(site.url + path)).get('/?q')).toMatchObject({ status: 200, text: '<home/>' });
    const posted = await proxy(site.url + path);
    expect(await posted.get('/?q', {}, 'POST', 'a')).toMatchObject({ status: 307, headers: { location: '/?q' } });
    expect((await posted.get('/?q', {}, 'POST', 'a')).text).toBe('<home/>');
  });

  test('limits', async () => {
    const strict = await proxy(site.url, { 'max-body': '1KB', 'rate-limit': '3/1h' });
    expect((await strict.get('/echo', {}, 'POST', 'x'.repeat(2000))).status).toBe(413);
    expect((await strict.get('/echo', { 'transfer-encoding': 'chunked' }, 'POST', 'x'.repeat(2000))).status).toBe(413);
    expect((await strict.get('/echo', {}, 'POST', 'x')).text).toBe('x');
    expect(await strict.get('/echo')).toMatchObject({ status: 429, headers: { 'retry-after': expect.any(String) } });
    const stalled = (await proxy(site.url, { 'client-timeout': '100ms' })).open('/echo', {}, 'POST');
    stalled.on('error', () => {}).write('x');
    expect((await once(stalled, 'response'))[0].resume().statusCode).toBe(408);
  });

  test('a target with a path', async () => {
    Object.assign(site.routes, { '/app/a.xml': xml('/s.xsl'), '/app/s.xsl': style() });
    const part = await proxy(`${site.url}/app`);
    expect((await part.visit('/a.xml')).text).toContain('<body>content</body>');
    expect((await part.get('/../echo')).status).toBe(400);
  });
});

describe('addresses', () => {
  const target = new URL('http://origin.test/app/');
  test.each([
    ['location', 'http://origin.test/app/a', 'https://site.test/a'],
    ['location', '/app/a?b', '/a?b'],
    ['location', '/app//other.test', 'https://site.test//other.test'],
    ['location', 'next', 'next'],
    ['location', 'http://origin.test.other.test/app/', 'http://origin.test.other.test/app/'],
    ['location', 'https://origin.test/app/login', 'https://site.test/login'],
    ['location', 'https://origin.test/app/here', 'https://site.test/here'],
    ['location', 'https://site.test/app/login', 'https://site.test/login'],
    ['location', 'http://origin.test:81/app/a', 'http://origin.test:81/app/a'],
    ['refresh', '0; url=http://origin.test/app/a', '0; url=https://site.test/a'],
    ['set-cookie', ['a=1; Domain=.origin.test; Path=/app/x'], ['a=1; Path=/x']],
    ['set-cookie', ['a=1; Domain=site.test; Path=/'], ['a=1; Domain=site.test; Path=/']],
  ])('%s: %s', (name, given, expected) => {
    const headers = { [name]: given };
    keepOnProxy(headers, target, 'https://site.test', '/app/here');
    expect(headers[name]).toEqual(expected);
  });

  test.each(['https://origin.test/app/here', 'https://site.test/other'])(
    'a site that insists on TLS at %s is obeyed',
    (location) => {
      const headers = { location };
      keepOnProxy(headers, target, 'http://site.test', '/app/here');
      expect(headers.location).toBe(location);
    },
  );

  test('paths that leave the target', () => {
    const leaving = ['/..', '/a/%2E%2e/', '/..%2fa', '/..;/a', '/a\\..\\b'];
    expect([...leaving, '/a..b', '/a?/../'].filter((path) => leavesTarget(path, target))).toEqual(leaving);
  });
});

describe('a folder', () => {
  let [root, front] = [];
  beforeAll(async () => {
    const latin = Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml('../s é.xsl', '<a>é</a>')}`, 'latin1');
    const reading = ['../../secret.xml', '.env', 'link.xml'].map(
      (path) => `<xsl:value-of select="document('${path}')"/>`,
    );
    const secret = '<a>hidden</a>';
    const files = {
      'secret.xml': secret,
      'site-2/a': secret,
      'site/.env': secret,
      'site/.git/a': secret,
      'site/d/index.xml': latin,
      'site/s é.xsl': style(),
      'site/d/list.opml': latin,
      'site/d/bare': `<!-- a -->\n${xml('../s é.xsl', '<a>é</a>')}`,
      'site/d/blob': 'not XML',
      'site/latin.js': Buffer.from('a = "é"', 'latin1'),
      'site/unicode.txt': `a${'é'.repeat(40_000)}`,
    };
    root = join(
      folderOf({ ...files, 'site/nosy.xml': xml('nosy.xsl'), 'site/nosy.xsl': style(`(${reading.join('')})`) }),
      'site',
    );
    for (const [name, to] of Object.entries({ 'link.xml': '../secret.xml', up: '..', env: '.env', inner: 'd' }))
      symlinkSync(to, join(root, name));
    front = await proxy(root);
  });

  test('its pages are rendered, and an edit shows at once', async () => {
    expect((await front.get('/d?q')).headers.location).toBe('/d/?q');
    expect((await front.get('//d')).headers.location).toBe('/d/');
    const page = await front.visit('/inner/');
    expect(page.text).toContain('<body>é</body>');
    expect((await front.visit('/d/', { 'if-none-match': page.headers.etag })).status).toBe(304);
    writeFileSync(join(root, 's é.xsl'), style('edited'));
    expect((await front.visit('/d/', { 'if-none-match': page.headers.etag })).text).toContain('edited');
  });

  test('XML is known by its content too, and only UTF-8 is labelled so', async () => {
    for (const path of ['/d/list.opml', '/d/bare']) expect((await front.visit(path)).text).toContain('<body>');
    const replies = await Promise.all(['/d/blob', '/latin.js', '/unicode.txt'].map((path) => front.get(path)));
    expect(replies.map(({ headers }) => headers['content-type'])).toEqual([
      'application/octet-stream',
      expect.stringMatching(/javascript$/),
      'text/plain; charset=utf-8',
    ]);
  });

  test('it answers ranges and conditions, and takes no POST', async () => {
    expect(await front.visit('/d/', { range: 'bytes=0-4' })).toMatchObject({ status: 206, text: '<?xml' });
    const condition = { 'if-none-match': (await front.get('/d/')).headers.etag };
    expect([(await front.get('/d/', condition)).status, (await front.visit('/d/', condition)).status]).toEqual([
      304, 200,
    ]);
    expect((await front.get('/d/', {}, 'POST', 'x')).status).toBe(405);
  });

  test.each([
    '/../secret.xml',
    '/%2e%2e/secret.xml',
    '/..%2fsite-2/a',
    '/..\\secret.xml',
    '/.env',
    '/%2eenv',
    '/.git/a',
    '/.git',
    '/link.xml',
    '/up/secret.xml',
    '/up',
    '/env',
  ])('it does not give %s', async (path) =>
    expect(await front.get(path, { range: 'bytes=999-' })).toMatchObject({ status: 404, text: 'Not Found\n' }),
  );

  test('nor can a stylesheet read such files', async () =>
    expect((await front.visit('/nosy.xml')).text).toContain('<body>()</body>'));

  test('the command serves it, and stops on SIGTERM', async () => {
    const command = [process.execPath, XSLTKIT, 'proxy', '--port', '0', '--workers', '1'];
    const [started, url] = await Started.start([...command, root], /listening on (http:[^"]+)/);
    expect((await clientOf(url).visit('/nosy.xml')).text).toContain('<body>');
    expect([await started.stop(), started.lines.at(-1)]).toEqual([0, expect.stringContaining('stopped')]);
    await expect(Started.start([...command, 'localhost:3000'], /listening/)).rejects.toThrow(
      /ended with 3.*neither an http/s,
    );
  });
});
