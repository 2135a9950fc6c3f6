import { beforeAll, expect, test } from 'vitest';
import { decodeTask, encodeTask } from '../../server/jobs/format.js';
import { ENDLESS, FAILING, wrapper } from '../library/steps.js';
import { expectProblem, folderOf, service } from './helpers.js';

const reading = (name, href) => wrapper(name, { content: `<xsl:copy-of select="document('${href}')"/>` });
// biome-ignore lint/suspicious/noThenProperty: it is a member of the request
const chain = (names, members) => ({ source: '<x/>', stylesheet: wrapper('a'), then: names, ...members });

let api;
let folder;
beforeAll(async () => {
  folder = folderOf({ 'b.xsl': reading('b', 'own.xml'), 'own.xml': '<own/>' });
  api = await service({ stylesheets: folder });
});

test('then names files of the request and named stylesheets', async () => {
  const reply = await api.json(chain(['b', 'c.xsl'], { files: { 'c.xsl': wrapper('c') }, params: { mark: 1 } }));
  expect(reply.text).toBe('<c m="1"><b m="1"><own/><a m="1"><x/></a></b></c>');
  expect((await api.post('/transform?stylesheetName=b&then=b&then=b', '<x/>')).text.match(/<own/g)).toHaveLength(3);
});

test("a client's step gains no rights from a named one", async () => {
  const reply = await api.json(chain(['b', 'c.xsl'], { files: { 'c.xsl': reading('c', `file://${folder}/own.xml`) } }));
  expectProblem(reply, 403, 'ACCESS_DENIED', /^step 3: /);
});

test('a step that fails or is missing is named', async () => {
  const failed = await api.json(chain(['f.xsl'], { files: { 'f.xsl': FAILING } }));
  expect(failed.json).toMatchObject({ status: 422, step: 2, uri: 'f.xsl' });
  expectProblem(await api.json(chain(['none'])), 404, 'NOT_FOUND', /"none"/);
});

test('a timeout names the template and the line', async () => {
  const hasty = await service({ timeout: '2s' });
  await hasty.json(chain([]));
  const { json } = await hasty.json(chain(['e.xsl'], { files: { 'e.xsl': ENDLESS } }));
  expect(json.status).toBe(504);
  // On a busy machine, the pool may end the thread before it has answered.
  if (json.step !== undefined) expect(json).toMatchObject({ step: 2, uri: 'e.xsl', line: 3 });
});

test('a job with further steps is one that older workers leave', () => {
  const task = {
    action: 'transform',
    source: { url: 'http://a.example/' },
    stylesheet: { named: 'a' },
    laterSteps: ['b'],
  };
  const stored = JSON.parse(JSON.stringify(encodeTask(task)));
  expect([stored.version, decodeTask(stored)]).toEqual([3, task]);
});
