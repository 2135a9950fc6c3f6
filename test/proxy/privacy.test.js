import { beforeAll, describe, expect, test } from 'vitest';
import { answer, origin, proxy, style, stylesheet, visitorOf, xml } from './support.js';

let [site, front] = [];
let count = 0;
beforeAll(async () => {
  site = await origin();
  front = await proxy(site.url, { 'cache-ttl': '1h', 'trust-proxy': '127.0.0.1', workers: '2' });
});

/** A new page that anybody may cache, whose stylesheet comes from this route. */
function pageWith(route) {
  const name = `/${++count}`;
  Object.assign(site.routes, {
    [name]: answer(xml(`${name}.xsl`), { 'cache-control': 'public, s-maxage=60' }),
    [`${name}.xsl`]: route,
  });
  return name;
}

test.each(['cookie', 'authorization', 'x-remote-user', 'x-forwarded-for', 'accept-language'])(
  'stylesheets, imports and documents that depend on %s stay with their visitor, whatever the origin says',
  async (header) => {
    const personal = (make) => (request, response) =>
      answer(make(/10\.0\.0\.\d/.exec(request.headers[header])?.[0] ?? 'nobody'), {
        'cache-control': 'public, max-age=600',
        etag: '"same"',
      })(request, response);
    const body = `<xsl:call-template name="t"/> <xsl:value-of select="concat(' ', document('${header}.xml'))"/>`;
    const path = pageWith(style(body, `<xsl:import href="${header}.xsl"/>`));
    site.routes[`/${header}.xsl`] = personal((who) => stylesheet(`<xsl:template name="t">${who}</xsl:template>`));
    site.routes[`/${header}.xml`] = personal((who) => `<a>${who}</a>`);
    const visitors = Array.from({ length: 24 }, (_, at) => `10.0.0.${at % 4}`);
    const pages = await Promise.all(visitors.map((who) => front.visit(path, { [header]: who })));
    expect(pages.map(({ text }) => /<body>(.*)</.exec(text)?.[1].replace(/<.*/, ''))).toEqual(
      visitors.map((who) => `${who} ${who}`),
    );
    expect((await front.visit(path)).text).toContain('nobody nobody');
  },
);

test('a stylesheet that is refused to a visitor is not taken from a cache', async () => {
  const path = pageWith((request, response) =>
    answer(style('secret'), {}, request.headers.cookie ? 200 : 403)(request, response),
  );
  const member = await front.visit(path, { cookie: 'id=1' });
  expect([member.text, member.headers['cache-control']]).toEqual([expect.stringContaining('secret'), 'private']);
  const stranger = await front.visit(path, { 'if-none-match': member.headers.etag });
  expect([stranger.text, stranger.headers['xsltkit-error']]).toEqual([
    xml(`${path}.xsl`),
    expect.stringContaining('403'),
  ]);
});

test.each([
  [{ 'cache-control': 'private, max-age=60' }, 'private'],
  [{ 'cache-control': 'no-store' }, 'no-store'],
  [{ 'set-cookie': 'id=1' }, 'private'],
])('a stylesheet with %o serves one request, and makes its page %s', async (headers, control) => {
  let served = 0;
  const path = pageWith((request, response) => answer(style(`${++served}`), headers)(request, response));
  const pages = await Promise.all([1, 2, 3, 4].map(() => front.visit(path)));
  expect(new Set(pages.map(({ text }) => text)).size).toBe(4);
  expect(pages[0].headers['cache-control']).toBe(control);
});

test('a page varies by what its stylesheet varies by', async () => {
  const { headers } = await front.visit(pageWith(answer(style(), { vary: 'Cookie' })));
  expect([headers.vary, headers['cache-control']]).toEqual([
    expect.stringMatching(/Accept, .*Cookie/),
    'public, s-maxage=60',
  ]);
});

test("a visitor's copy is used until a reload or a POST, and is then confirmed", async () => {
  const path = pageWith((request, response) =>
    answer(style(), { etag: '"1"' }, request.headers['if-none-match'] ? 304 : 200)(request, response),
  );
  for (const id of ['a', 'b', 'c']) await front.visit(path, { 'x-request-id': id });
  expect(site.count(`${path}.xsl`)).toBe(1);
  expect((await front.visit(path, { 'cache-control': 'max-age=0' })).text).toContain('content');
  expect(site.requests.at(-1).headers['if-none-match']).toBe('"1"');
  await front.visit(path, {}, 'POST');
  expect(site.count(`${path}.xsl`)).toBe(3);
});

test('the cookies that a page sets go with the request for its stylesheet', async () => {
  const path = pageWith((request, response) => answer(style(request.headers.cookie))(request, response));
  site.routes[path] = answer(xml(`${path}.xsl`), { 'set-cookie': ['id=2; Path=/', 'old=; Max-Age=0'] });
  const { text, headers } = await front.visit(path, { cookie: 'id=1; old=1; kept=1' });
  expect([text, headers['set-cookie'].length]).toEqual([expect.stringContaining('>kept=1; id=2<'), 2]);
});

test.each([
  [['id=2; Path=/admin'], '/who.xml', 'id=1'],
  [['id=2; Path=/admin'], '/administer.xml', 'id=1'],
  [['id=2; Path=/admin'], '/admin/who.xml', 'id=2'],
  [['id=2'], '/who.xml', 'id=1'],
  [['id=2'], '/admin/who.xml', 'id=2'],
  [['id=; Max-Age=0; Path=/admin'], '/who.xml', 'id=1'],
  [['id=2; Path=/', 'id=3; Path=/admin/'], '/admin/who.xml', 'id=3; id=2'],
])('after /admin/page sets %o, %s gets %s', async (settings, path, expected) => {
  Object.assign(site.routes, {
    '/admin/page': answer(xml(`/${++count}.xsl`), { 'set-cookie': settings }),
    [`/${count}.xsl`]: style(`<xsl:value-of select="document('${path}')"/>`),
    [path]: (request, response) => answer(`<a>${request.headers.cookie}</a>`)(request, response),
  });
  expect((await front.visit('/admin/page', { cookie: 'id=1' })).text).toContain(`<body>${expected}</body>`);
});

test.each(['cookie', 'authorization', 'x-remote-user'])(
  'data that is fetched with %s is never assumed fresh',
  async (header) => {
    let items = 0;
    site.routes['/me.xml'] = (request, response) => answer(`<a>${items++}</a>`)(request, response);
    const path = pageWith(style(`<xsl:value-of select="document('/me.xml')"/>`));
    for (const expected of [0, 1, 2])
      expect((await front.visit(path, { [header]: 'a' })).text).toContain(`<body>${expected}<`);
  },
);

describe('a site that authenticates connections', () => {
  /** As in IIS, a token that comes again ends the login. */
  const guarded = (make, headers) => (request, response) => {
    const { socket } = request;
    const token = request.headers.authorization?.split(' ')[1];
    if (token !== undefined) socket.user = socket.user === token ? undefined : token;
    if (socket.user === undefined) return response.writeHead(401, { 'www-authenticate': ['Negotiate', 'NTLM'] }).end();
    answer(make(socket.user), headers)(request, response);
  };
  const PUBLIC = { 'cache-control': 'max-age=600' };
  const reading = ['/none.xml', '/own.xml'].map((path) => `<xsl:value-of select="document('${path}')"/>`).join('');
  beforeAll(() => {
    Object.assign(site.routes, {
      '/in.xml': guarded((user) => xml('in.xsl', `<a>${user}</a>`), PUBLIC),
      '/in.xsl': guarded((user) => style(`${user}<xsl:value-of select="."/>${reading}`), PUBLIC),
      '/own.xml': guarded((user) => `<a>${user}</a>`, PUBLIC),
      '/none.xml': (_, response) =>
        response.writeHead(404).write('not', () => setTimeout(() => response.end(' here'), 20)),
      '/open.xml': xml('in.xsl'),
    });
  });

  test.each(['NTLM', 'Negotiate'])(
    '%s: each visitor gets their own page and stylesheet, and a stranger none',
    async (scheme) => {
      const [x, y] = [visitorOf(front.url), visitorOf(front.url)];
      expect((await x.visit('/in.xml', { authorization: `${scheme} x` })).text).toContain('<body>xxx<');
      expect((await front.visit('/in.xml')).status).toBe(401);
      expect((await y.visit('/in.xml', { authorization: `${scheme} y` })).text).toContain('<body>yyy<');
      for (const [visitor, expected] of [
        [x, 'xxx'],
        [y, 'yyy'],
        [x, 'xxx'],
      ]) {
        const { text, headers } = await visitor.visit('/in.xml');
        expect([text, headers['cache-control']]).toEqual([
          expect.stringContaining(expected),
          expect.stringMatching(/^private/),
        ]);
      }
      expect((await front.visit('/open.xml')).headers['xsltkit-error']).toMatch(/401/);
      const { socket } = site.requests.findLast((request) => request.socket.user === 'x');
      x.leave();
      await expect.poll(() => socket.destroyed).toBe(true);
    },
  );

  test('a site that wants a ticket with every request gets it for the stylesheet', async () => {
    const path = pageWith((request, response) =>
      answer(style(), {}, request.headers.authorization ? 200 : 401)(request, response),
    );
    expect((await front.visit(path, { authorization: 'Negotiate YII' })).text).toContain('<body>content<');
  });
});

test('a page is reused only for the same XML and the same stylesheet', async () => {
  const path = pageWith((request, response) =>
    answer(style(`${request.headers['x-style']}<xsl:value-of select="."/>`))(request, response),
  );
  site.routes[path] = (request, response) =>
    answer(xml(`${path}.xsl`, `<a>${request.headers['x-data']}</a>`))(request, response);
  for (const pair of ['a1', 'a1', 'b1', 'a2', 'b2', 'a1']) {
    const { text } = await front.visit(path, { 'x-style': pair[0], 'x-data': pair[1] });
    expect(text).toContain(`<body>${pair}</body>`);
  }
});
