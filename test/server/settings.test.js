import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import yargs from 'yargs';
import { SERVICE_CODES } from '../../server/base/problem.js';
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
  [{ 'client-engines': 'maybe' }, {}, '--client-engines: give true or false'],
  [{ 'cache-dir': 'package.json' }, {}, '--cache-dir: cannot use the folder package.json'],
  [{ csp: 'a\r\nb' }, {}, '--csp'],
  [{}, { XSLTKIT_MAX_BODY: '64XB' }, 'XSLTKIT_MAX_BODY: give a size'],
  [{}, { XSLTKIT_TOKEN: '' }, 'XSLTKIT_TOKEN'],
])('%j %j is refused by name', (flags, environment, message) => {
  expect(() => from(flags, environment)).toThrow(message);
});

test.each([
  ['--client-engines', { clientEngines: true }],
  ['--client-engines=yes', { clientEngines: true }],
  ['--client-engines 1 --port 1', { clientEngines: true, port: 1 }],
  ['--client-engines=off', { clientEngines: false }],
  ['--no-client-engines', { clientEngines: false }],
  ['--preload --port 1', { preload: true }],
  ['--preload a,b --preload c', { preload: ['a', 'b', 'c'] }],
])('the command line %s', (words, expected) => {
  expect(from(yargs(words.split(' ')).options(commandOptions(SERVE_SCOPES)).strict().parseSync())).toMatchObject(
    expected,
  );
});

test('the variables that Kubernetes sets for a Service named xsltkit change nothing', () => {
  const environment = {
    XSLTKIT_PORT: 'tcp://10.0.0.11:80',
    XSLTKIT_PORT_80_TCP: 'tcp://10.0.0.11:80',
    XSLTKIT_PORT_80_TCP_PORT: '80',
    XSLTKIT_SERVICE_HOST: '10.0.0.11',
    XSLTKIT_SERVICE_PORT: '80',
    XSLTKIT_REDIS_PORT: 'tcp://10.0.0.12:6379',
  };
  expect(from({}, environment)).toEqual(from({}));
});

test('the plugin refuses an option that it does not know', () => {
  expect(settingsFromOptions({ prefix: '/x', maxBody: 10, limits: { outputBytes: '1KB' } }).limits.outputBytes).toBe(
    1024,
  );
  expect(() => settingsFromOptions({ tokn: 'a' })).toThrow('options.tokn');
  expect(() => settingsFromOptions({ limits: { node: 1 } })).toThrow('options.limits.node');
});

test('the docs name every flag, field and code', () => {
  const docs = ['service', 'jobs', 'security', 'limits'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join();
  const flags = Object.keys(commandOptions([...SERVE_SCOPES, ...WORKER_SCOPES])).map((flag) => `--${flag}`);
  const names = [...flags, ...Object.keys(FIELDS), ...Object.keys(SERVICE_CODES)];
  expect(names.filter((name) => !new RegExp(`\`${name}[\` =]`).test(docs))).toEqual([]);
});
