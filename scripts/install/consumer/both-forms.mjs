import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import fastify from 'fastify';
import * as imported from 'xsltkit';
import plugin from 'xsltkit/server';
import { useService } from './uses.cjs';

const require = createRequire(import.meta.url);
assert.deepEqual({ ...imported }, { ...require('xsltkit') });
await assert.rejects(imported.query('<a>', '/'), require('xsltkit').XsltError);
assert.equal(plugin, require('xsltkit/server').default);
await useService(fastify, plugin);
await useService(fastify, require('xsltkit/server'));
