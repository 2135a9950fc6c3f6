import { expect, test } from 'vitest';
import { Pool } from '../../server/pool/pool.js';
import { settingsFromOptions } from '../../server/settings/settings.js';
import { ENDLESS_MATCH, eventually, expectProblem, LOOP, later, origin, SUM, service, stylesheet } from './helpers.js';

const GOOD = { source: '<n>1</n>', stylesheet: SUM };
const busy = (api, count) =>
  eventually(async () => (await api.send('/metrics')).text).toContain(`\nxsltkit_busy_threads ${count}\n`);

test('a looping stylesheet, or an endless regular expression, gets 504 while others are served', async () => {
  const api = await service({ workers: '2', timeout: '1500ms' });
  for (const endless of [LOOP, ENDLESS_MATCH]) {
    const order = [];
    const looping = api.json({ source: '<a/>', stylesheet: endless }).finally(() => order.push('looping'));
    await busy(api, 1);
    order.push((await api.json(GOOD)).text);
    expectProblem(await looping, 504, 'LIMIT_EXCEEDED', /--timeout/);
    expect(order).toEqual([':1', 'looping']);
  }
  expect((await Promise.all([api.json(GOOD), api.json(GOOD)])).map(({ text }) => text)).toEqual([':1', ':1']);
});

test('a stylesheet that has always been quick still gets 504 when it loops', async () => {
  const api = await service({ workers: '1', timeout: '700ms' });
  const backtracking = `re:test(string(/), '^(a+)+$')`;
  const sometimes = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:re="http://exslt.org/regular-expressions">
    <xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="${backtracking}"/></xsl:template></xsl:stylesheet>`;
  const send = (text) => api.json({ source: `<n>${text}</n>`, stylesheet: sometimes });
  for (let warm = 0; warm < 5; warm++) expect((await send('aa')).text).toBe('true');
  expectProblem(await send(`${'a'.repeat(60)}!`), 504, 'LIMIT_EXCEEDED', /--timeout/);
  expect((await send('ab')).text).toBe('false');
});

test.each([LOOP, ENDLESS_MATCH])('a request whose client has gone gives its thread back', async (endless) => {
  const api = await service({ timeout: '1h' });
  const client = new AbortController();
  const body = JSON.stringify({ source: '<a/>', stylesheet: endless });
  const init = { method: 'POST', body, headers: { 'content-type': 'application/json' }, signal: client.signal };
  const left = expect(api.send('/transform', init)).rejects.toThrow('aborted');
  await busy(api, 1);
  client.abort();
  await left;
  expect((await api.json(GOOD)).text).toBe(':1');
});

test('the tasks that travel with one that never ends get their own results', async () => {
  const pool = new Pool(settingsFromOptions({ workers: 1, timeout: '700ms' }), undefined, console.error);
  later(() => pool.close());
  const task = (text, id) => ({
    action: 'transform',
    source: { name: 'source', bytes: Buffer.from('<n>1</n>') },
    stylesheet: { name: 'stylesheet', bytes: Buffer.from(text) },
    parameters: [['id', id]],
  });
  for (let warm = 0; warm < 20; warm++) await pool.run(task(SUM, 0));
  const answers = await Promise.all([SUM, SUM, ENDLESS_MATCH, SUM, SUM].map((text, id) => pool.run(task(text, id))));
  const texts = answers.map(({ problem, bytes }) => problem?.status ?? Buffer.from(bytes).toString());
  expect(texts).toEqual(['0:1', '1:1', 504, '3:1', '4:1']);
  expect(pool.accepted).toBe(0);
});

test('503 with Retry-After when the queue is full, or a request has waited too long', async () => {
  const api = await service({ timeout: '1500ms', 'max-queue': '1', 'max-wait': '400ms' });
  const looping = api.json({ source: '<a/>', stylesheet: LOOP });
  await busy(api, 1);
  const refused = await Promise.all([api.json(GOOD), api.json(GOOD)]);
  for (const response of refused) expectProblem(response, 503, 'QUEUE_FULL', /--max-(queue|wait)/);
  expect(refused.map(({ json }) => json.limit).sort()).toEqual(['maxQueue', 'maxWait']);
  expect(refused[0].headers['retry-after']).toBe('1');
  expect((await looping).status).toBe(504);
  expect((await api.json(GOOD)).text).toBe(':1');
});

test('an origin that never answers holds no thread, and meets the deadline', async () => {
  const site = await origin({ '/never': () => {} });
  const api = await service({ timeout: '1s', 'fetch-timeout': '1m', 'allow-remote': site.url });
  const order = [];
  const waiting = api.json({ sourceUrl: `${site.url}/never`, stylesheet: SUM }).finally(() => order.push('waiting'));
  await eventually(() => site.requests.length).toBe(1);
  order.push((await api.json(GOOD)).text);
  expectProblem(await waiting, 504, 'LIMIT_EXCEEDED', /--timeout/);
  expect(order).toEqual([':1', 'waiting']);
});

test('a stylesheet that eats memory costs only its own request', async () => {
  const api = await service({ 'worker-memory': '48MB', 'max-output': '1MB' });
  const hoarding = stylesheet(
    `<xsl:template match="/" name="hoard"><xsl:param name="n" select="0"/>
      <xsl:variable name="kept" select="translate(concat($n, /), 'x', 'y')"/>
      <xsl:call-template name="hoard"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template>
      <xsl:value-of select="$kept"/></xsl:template>`,
  );
  const source = `<a>${'x'.repeat(50_000)}</a>`;
  expectProblem(await api.json({ source, stylesheet: hoarding }), 422, 'LIMIT_EXCEEDED', /48MB.*--worker-memory/);
  const writing = LOOP.replace('<xsl:if test="$depth">', '<xsl:if test="$depth"><xsl:value-of select="/"/>');
  expectProblem(await api.json({ source, stylesheet: writing }), 422, 'LIMIT_EXCEEDED', /--max-output/);
  expect((await api.json(GOOD)).text).toBe(':1');
});

test('sources and results of every size reach their own requests', async () => {
  const pool = new Pool(settingsFromOptions({ workers: 2 }), undefined, console.error);
  later(() => pool.close());
  const twice = Buffer.from(`<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="concat(., .)"/></xsl:template></xsl:stylesheet>`);
  const sizes = [0, 1, 5000, 100_000, 200_000, 300_000, 600_000];
  const texts = Array.from({ length: 70 }, (_, index) => `${index % 10}`.repeat(sizes[index % sizes.length]));
  const task = (text) => ({
    action: 'transform',
    source: { name: 'source', bytes: Buffer.from(`<n>${text}</n>`) },
    stylesheet: { name: 'stylesheet', bytes: twice },
  });
  const answers = await Promise.all(texts.map((text) => pool.run(task(text))));
  expect(answers.filter(({ bytes }, index) => `${Buffer.from(bytes)}` !== texts[index].repeat(2))).toEqual([]);
});
