import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { decodeTask, encodeTask } from '../../server/jobs/format.js';
import { expectProblem, service } from './helpers.js';

const FOLDER = new URL('../../samples/invoice/', import.meta.url);
const sample = (name) => readFileSync(new URL(name, FOLDER), 'utf8');
const NAMED = 'schema=invoice.xsd&schema=rules.sch';

let client;
beforeAll(async () => {
  client = await service({ stylesheets: fileURLToPath(FOLDER) });
});

test('/validate answers 200 with the report, and names no path of the server', async () => {
  const { status, json } = await client.post(`/validate?${NAMED}`, sample('faulty.xml'));
  expect([status, json.valid]).toEqual([200, false]);
  expect(json.findings[1]).toMatchObject({ id: 'SUM-1', line: 18, schema: 'rules.sch' });
  const page = await client.post(`/validate?${NAMED}&to=html`, sample('faulty.xml'));
  expect(page.headers['content-type']).toMatch(/^text\/html/);
  expectProblem(await client.post('/validate?schema=../menu/x.sch', '<a/>'), 404, 'NOT_FOUND');
});

test('a schema that is sent cannot read the named ones', async () => {
  const parts = { xml: [sample('invoice.xml'), 'in.xml'], schema: [sample('rules.sch'), 'mine.sch'] };
  expect((await client.form(parts, '/validate')).json.valid).toBe(true);
  const prying = `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><include href="${FOLDER}rules.sch"/></schema>`;
  const refused = await client.form({ ...parts, schema: [prying, 'mine.sch'] }, '/validate?schema=invoice.xsd');
  expectProblem(refused, 403, 'ACCESS_DENIED');
});

test('/transform checks first', async () => {
  expect((await client.post(`/transform?stylesheet=view&${NAMED}`, sample('invoice.xml'))).text).toContain('<h1>');
  const refused = await client.post(`/transform?stylesheet=view&${NAMED}`, sample('faulty.xml'));
  expectProblem(refused, 422, 'DOCUMENT_INVALID');
  expect(refused.json.findings).toHaveLength(3);
});

test('a job with a schema is in a format that an older worker refuses', () => {
  const task = { action: 'transform', source: { url: 'http://example.org/' }, validation: { schemas: ['a.xsd'] } };
  expect(encodeTask(task).version).toBe(3);
  expect(decodeTask(encodeTask(task))).toMatchObject(task);
});
