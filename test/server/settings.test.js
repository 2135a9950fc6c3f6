import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SERVICE_CODES } from '../../server/problem.js';
import { FIELDS } from '../../server/request/fields.js';
import { commandOptions, SERVE_SCOPES, WORKER_SCOPES } from '../../server/settings/command-line.js';
import { settingsFromFlags, settingsFromOptions } from '../../server/settings/settings.js';

const from = (flags, environment = {}) => settingsFromFlags(SERVE_SCOPES, flags, environment);

test('the defaults', () => {
  const expected = { host: '127.0.0.1', port: 8080, cacheTtl: 1_800_000, timeout: 30_000, maxBody: 64 * 2 ** 20 };
  expect(from({})).toMatchObject({ ...expected, allowRemote: undefined, limits: { time: 30_000 } });
});

test('flags and variables take units, and a flag wins', () => {
  const environment = {
    XSLTKIT_TIMEOUT: '1h',
    XSLTKIT_MAX_BODY: '1.5 gib',
    XSLTKIT_MAXDEPTH: '1_000',
    XSLTKIT_REDIS: '',
    XSLTKIT_CLIENT_ENGINES: 'true',
    XSLTKIT_ALLOW_REMOTE: 'https://a.example/x,y, https://b.example *',
  };
  expect(from({ timeout: ['1s', '250ms'], 'cache-ttl': '90', 'rate-limit': '20/s' }, environment)).toMatchObject({
    timeout: 250,
    cacheTtl: 90_000,
    rateLimit: { requests: 20, window: 1000 },
    redis: undefined,
    clientEngines: true,
    allowRemote: ['https://a.example/x,y', 'https://b.example', '*'],
    limits: { templateDepth: 1000, inputBytes: 1.5 * 2 ** 30, time: 250 },
  });
});

test.each([
  [{ timeout: '0' }, {}, '--timeout: give a duration'],
  [{ timeout: '30 constructor' }, {}, '--timeout'],
  [{ timeout: '400d' }, {}, '--timeout'],
  [{ port: '70000' }, {}, '--port'],
  [{ workers: '1.5' }, {}, '--workers'],
  [{ 'max-nodes': '-1' }, {}, '--max-nodes'],
  [{ stylesheets: 'package.json' }, {}, '--stylesheets: give a folder'],
  [{ 'allow-remote': ['example.org'] }, {}, '--allow-remote: "example.org" is not a URL prefix'],
  [{ origins: 'package.json' }, {}, '--origins'],
  [{ redis: 'localhost' }, {}, '--redis'],
  [{ csp: 'a\r\nb' }, {}, '--csp'],
  [{}, { XSLTKIT_MAX_BODY: '64XB' }, 'XSLTKIT_MAX_BODY: give a size'],
  [{}, { XSLTKIT_TOKEN: '' }, 'XSLTKIT_TOKEN'],
])('%j %j is refused by name', (flags, environment, message) => {
  expect(() => from(flags, environment)).toThrow(message);
});

test('the plugin refuses an option that it does not know', () => {
  expect(settingsFromOptions({ prefix: '/x', maxBody: 10, limits: { outputBytes: '1KB' } }).limits.outputBytes).toBe(
    1024,
  );
  expect(() => settingsFromOptions({ tokn: 'a' })).toThrow('options.tokn');
  expect(() => settingsFromOptions({ limits: { node: 1 } })).toThrow('options.limits.node');
});

test('the docs name every flag, field and code', () => {
  const docs = ['service', 'jobs', 'security'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join();
  const flags = Object.keys(commandOptions([...SERVE_SCOPES, ...WORKER_SCOPES])).map((flag) => `--${flag}`);
  const names = [...flags, ...Object.keys(FIELDS), ...Object.keys(SERVICE_CODES)];
  expect(names.filter((name) => !new RegExp(`\`${name}[\` =]`).test(docs))).toEqual([]);
});
