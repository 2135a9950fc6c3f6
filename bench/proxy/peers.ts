/** With no argument, the origin. With its URL, a bare proxy in front of it, on httpxy. */
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createProxyServer } from 'httpxy';
import { makeFeed } from '../service/feed.js';
import { projectFile } from '../shared/files.js';

function origin(): RequestListener {
  const { feed } = makeFeed();
  const files: Record<string, [type: string, body: Buffer]> = {
    '/page.html': ['text/html', Buffer.from(feed)],
    '/feed.xml': [
      'application/xml',
      Buffer.from(feed.replace('<rss', '<?xml-stylesheet type="text/xsl" href="feed.xsl"?>$&')),
    ],
    '/feed.xsl': ['application/xml', readFileSync(projectFile('bench/service/feed.xsl'))],
  };
  let served = 0;
  return ({ url = '' }, response) => {
    const isChanging = url === '/changing.xml';
    const [type, file] = files[isChanging ? '/feed.xml' : url];
    const body = isChanging ? Buffer.concat([file, Buffer.from(`<!--${served++}-->`)]) : file;
    response.writeHead(200, { 'content-type': type, 'content-length': body.length }).end(body);
  };
}

function bareProxy(target: string): RequestListener {
  const proxy = createProxyServer({ target: new URL(target) });
  return (request, response) => proxy.web(request, response).catch(() => response.destroy());
}

const [target] = process.argv.slice(2);
const server = createServer(target === undefined ? origin() : bareProxy(target)).listen(0, '127.0.0.1', () => {
  console.log(`listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
