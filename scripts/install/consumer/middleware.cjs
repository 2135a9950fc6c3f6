const assert = require('node:assert');
const { createServer } = require('node:http');

async function render({ expressMiddleware }) {
  const middleware = expressMiddleware({ workers: 1, render: '/=builtin:feed-to-html' });
  const feed = '<rss version="2.0"><channel><title>Tides</title></channel></rss>';
  const server = createServer((request, response) =>
    middleware(request, response, () => response.setHeader('content-type', 'text/xml').end(feed)),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const reply = await fetch(`http://127.0.0.1:${server.address().port}/`, { headers: { accept: 'text/html' } });
  assert.match(await reply.text(), /Tides<\/h1>/);
  server.close();
  await middleware.close();
}

render(require('xsltkit/middleware')).then(async () => render(await import('xsltkit/middleware')));
