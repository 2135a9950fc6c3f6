import { beforeAll, expect, test } from 'vitest';
import { EXCESSES } from '../../scripts/service/excesses.js';
import { SUM, service } from './helpers.js';

let api;
beforeAll(async () => {
  api = await service();
});

test.each(EXCESSES)('$name is refused with $says, and the service carries on', async ({ request, status, says }) => {
  const { json } = await api.send('/transform', request());
  expect(json).toMatchObject({ status, detail: expect.stringContaining(says) });
  expect(json.limit !== undefined).toBe(says.startsWith('--'));
  expect((await api.json({ source: '<n>1</n>', stylesheet: SUM })).text).toBe(':1');
});

test('a flag raises its limit', async () => {
  const body = { source: `${'<a>'.repeat(10_001)}<n>1</n>${'</a>'.repeat(10_001)}`, stylesheet: SUM };
  expect((await api.json(body)).json.limit).toBe('elementDepth');
  expect((await (await service({ 'max-element-depth': '20000' })).json(body)).text).toBe(':1');
});
