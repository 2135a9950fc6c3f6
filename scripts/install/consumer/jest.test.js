const library = require('xsltkit');
const { uses, useSaxon, useService } = require('./uses.cjs');

const PATIENCE = 60_000;

for (const [name, use] of Object.entries(uses)) test(name, () => use(library), PATIENCE);
test('saxon-js', () => useSaxon(library), PATIENCE);
test('the service', () => useService(require('fastify'), require('xsltkit/server')), PATIENCE);
