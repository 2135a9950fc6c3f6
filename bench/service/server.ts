/** The service, with one more route that echoes the body. Both have the same hooks and the same log level. */
import { SERVE_SCOPES } from '../../server/settings/command-line.js';
import { settingsFromFlags } from '../../server/settings/settings.js';
import { createServer } from '../../server/standalone.js';

const app = createServer(settingsFromFlags(SERVE_SCOPES, { 'log-level': 'warn' }, process.env));
app.register(async (scope) => {
  scope.addContentTypeParser('application/xml', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  scope.post('/echo', ({ body }, reply) => reply.type('application/xml').send(body));
});
console.log(`listening on ${await app.listen({ host: '127.0.0.1', port: 0 })}`);
