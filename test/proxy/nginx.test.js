import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { freePort, Started } from '../../scripts/service/processes.js';
import { lacks } from '../programs.js';
import { clientOf, folderOf, later, proxy, style, visitorOf, xml } from './support.js';

// Debian keeps it where only root looks.
process.env.PATH += ':/usr/sbin';

const PAGE = '<body>content</body>';

/** One process on loopback, which keeps all its files in a temporary folder. */
async function nginx(server, files = {}) {
  const [folder, port] = [folderOf(files), await freePort()];
  chmodSync(folder, 0o755);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr notice; events {}
    http {
      access_log off; ${temporary.join(' ')}
      types { text/xml xml xsl; }
      server { listen 127.0.0.1:${port}; root .; ${server} }
    }`,
  );
  const [started] = await Started.start(['nginx', '-p', folder, '-c', 'nginx.conf'], /(nginx\/[\d.]+)/);
  later(() => started.stop('SIGKILL'));
  const client = clientOf(`http://127.0.0.1:${port}`);
  await client.get('/');
  return client;
}

describe.skipIf(lacks('nginx'))('with nginx', () => {
  let [site, front] = [];
  beforeAll(async () => {
    site = await nginx(
      `index index.xml; error_page 404 /app/missing.xml;
      gzip on; gzip_types text/xml; gzip_min_length 1; gzip_proxied any;
      location = /app/long.xml { expires 1d; }
      location = /app/fresh.xsl { expires -1; }
      location = /app/connection { return 200 $connection; }
      location /app/closed/ {
        auth_basic closed; auth_basic_user_file users; error_page 401 /app/index.xml;
      }
      location = /app/challenge {
        add_header WWW-Authenticate Negotiate always; add_header WWW-Authenticate NTLM always; return 401;
      }`,
      {
        users: 'x:{PLAIN}y\n',
        'app/index.xml': xml(),
        'app/style.xsl': style(),
        'app/missing.xml': xml('/style.xsl', '<a>missing</a>'),
        'app/long.xml': xml('fresh.xsl'),
        'app/fresh.xsl': style(),
        'app/closed/index.xml': xml('own.xsl'),
        'app/closed/own.xsl': style('secret'),
      },
    );
    front = await proxy(`${site.url}/app`);
  });

  test("the root of a target with a path is rendered, compressed and confirmed by the page's ETag", async () => {
    const { status, bytes, headers } = await front.visit('/', { 'accept-encoding': 'gzip' });
    expect([status, `${gunzipSync(bytes)}`]).toEqual([200, expect.stringContaining(PAGE)]);
    expect((await front.visit('/', { 'if-none-match': headers.etag })).status).toBe(304);
  });

  test("a folder's redirect stays on the proxy, although nginx adds its own port to the visitor's host", async () => {
    const preserving = await proxy(`${site.url}/app`, { 'preserve-host': true });
    const headers = { host: 'site.test:8080', authorization: 'Basic eDp5' };
    for (const each of [front, preserving]) {
      expect((await each.get('/closed', headers)).headers.location).toBe('http://site.test:8080/closed/');
    }
    expect((await preserving.visit('/', headers)).text).toContain(PAGE);
  });

  test('error pages are rendered, and a password opens the stylesheet too', async () => {
    expect(await front.visit('/none')).toMatchObject({ status: 404, text: expect.stringContaining('<body>missing<') });
    const [refused, admitted] = [
      await front.visit('/closed/'),
      await front.visit('/closed/', { authorization: 'Basic eDp5' }),
    ];
    expect(refused).toMatchObject({
      status: 401,
      text: expect.stringContaining(PAGE),
      headers: { 'www-authenticate': 'Basic realm="closed"' },
    });
    expect(admitted.text).toContain('secret');
    expect((await front.get('/challenge')).lines['www-authenticate']).toEqual(['Negotiate', 'NTLM']);
  });

  test('a page does not outlive its stylesheet', async () => {
    const { headers } = await front.visit('/long.xml');
    expect([headers['cache-control'], headers.expires]).toEqual(['max-age=0, no-cache', headers.date]);
  });

  test("a connection that has seen a handshake is that visitor's alone", async () => {
    const visitor = visitorOf(front.url);
    const own = (await visitor.get('/connection', { authorization: 'NTLM x' })).text;
    const others = await Promise.all([1, 2, 3, 4].map(() => front.get('/connection')));
    expect(others.map(({ text }) => text)).not.toContain(own);
    expect((await visitor.get('/connection')).text).toBe(own);
  });

  test('nginx stands in front of the proxy, and says that TLS ended there', async () => {
    const inner = await proxy(`${site.url}/app`, { 'trust-proxy': '127.0.0.1', 'preserve-host': true });
    const gateway = await nginx(`location / {
      proxy_pass ${inner.url}; proxy_http_version 1.1;
      proxy_set_header Host $http_host; proxy_set_header X-Forwarded-Proto https;
    }`);
    const headers = { host: 'site.test', authorization: 'Basic eDp5' };
    expect((await gateway.get('/closed', headers)).headers.location).toBe('https://site.test/closed/');
    expect((await gateway.visit('/closed/', headers)).text).toContain('secret');
  });
});
