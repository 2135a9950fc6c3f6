import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../server/pool/pool.js';
import { settingsFromOptions } from '../../server/settings/settings.js';
import { ENDLESS_MATCH, eventually, expectProblem, LOOP, later, origin, SUM, service, stylesheet } from './helpers.js';

const GOOD = { source: '<n>1</n>', stylesheet: SUM };
const busy = (api, count) =>
  eventually(async () => (await api.send('/metrics')).text).toContain(`\nxsltkit_busy_threads ${count}\n`);

/** The pool's clock, which a test moves past a deadline of an hour. No sound request can then be late. */
function clock() {
  const now = performance.now.bind(performance);
  let skipped = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now() + skipped);
  onTestFinished(() => spy.mockRestore());
  const skip = (minutes) => {
    skipped += minutes * 60_000;
  };
  async function runOut(answer) {
    while ((await Promise.race([answer, sleep(20)])) === undefined) skip(61);
    return answer;
  }
  return { skip, runOut };
}

test.each([LOOP, ENDLESS_MATCH])('a stylesheet that never ends gets 504', async (endless) => {
  const api = await service({ timeout: '300ms' });
  expectProblem(await api.json({ source: '<a/>', stylesheet: endless }), 504, 'LIMIT_EXCEEDED', /--timeout/);
});

test('others are served beside a looping stylesheet or an endless regular expression, and after it', async () => {
  const { runOut } = clock();
  const api = await service({ workers: '2', timeout: '1h' });
  for (const endless of [LOOP, ENDLESS_MATCH]) {
    const looping = api.json({ source: '<a/>', stylesheet: endless });
    await busy(api, 1);
    expect((await api.json(GOOD)).text).toBe(':1');
    expectProblem(await runOut(looping), 504, 'LIMIT_EXCEEDED', /--timeout/);
  }
  expect((await Promise.all([api.json(GOOD), api.json(GOOD)])).map(({ text }) => text)).toEqual([':1', ':1']);
});

test('a stylesheet that has always been quick still gets 504 when it loops', async () => {
  const { runOut } = clock();
  const api = await service({ workers: '1', timeout: '1h' });
  const backtracking = `re:test(string(/), '^(a+)+$')`;
  const sometimes = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:re="http://exslt.org/regular-expressions">
    <xsl:output method="text"/><xsl:template match="/"><xsl:value-of select="${backtracking}"/></xsl:template></xsl:stylesheet>`;
  const send = (text) => api.json({ source: `<n>${text}</n>`, stylesheet: sometimes });
  for (let warm = 0; warm < 5; warm++) expect((await send('aa')).text).toBe('true');
  const looping = send(`${'a'.repeat(60)}!`);
  await busy(api, 1);
  expectProblem(await runOut(looping), 504, 'LIMIT_EXCEEDED', /--timeout/);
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
  const { skip } = clock();
  const pool = new Pool(settingsFromOptions({ workers: 1, timeout: '1h', maxWait: '1d' }), undefined, console.error);
  later(() => pool.close());
  const task = (text, id) => ({
    action: 'transform',
    source: { name: 'source', bytes: Buffer.from('<n>1</n>') },
    stylesheet: { name: 'stylesheet', bytes: Buffer.from(text) },
    parameters: [['id', id]],
  });
  for (let warm = 0; warm < 20; warm++) await pool.run(task(SUM, 0));
  const tasks = [SUM, SUM, ENDLESS_MATCH, SUM, SUM].map(task);
  const answering = Promise.all(tasks.map((each) => pool.run(each)));
  const [slot] = pool.slots;
  await eventually(() => slot.isClosed && slot.entries.find(Boolean)?.task === tasks[2]).toBe(true);
  skip(61);
  const answers = await answering;
  const texts = answers.map(({ problem, bytes }) => problem?.status ?? Buffer.from(bytes).toString());
  expect(texts).toEqual(['0:1', '1:1', 504, '3:1', '4:1']);
  expect(pool.accepted).toBe(0);
});

test('503 with Retry-After when the queue is full, or a request has waited too long', async () => {
  const { skip, runOut } = clock();
  const api = await service({ timeout: '1h', 'max-queue': '1', 'max-wait': '10m' });
  const looping = api.json({ source: '<a/>', stylesheet: LOOP });
  await busy(api, 1);
  const others = [api.json(GOOD), api.json(GOOD)];
  await Promise.race(others);
  skip(11);
  const refused = await Promise.all(others);
  for (const response of refused) expectProblem(response, 503, 'QUEUE_FULL', /--max-(queue|wait)/);
  expect(refused.map(({ json }) => json.limit).sort()).toEqual(['maxQueue', 'maxWait']);
  expect(refused[0].headers['retry-after']).toBe('1');
  expect((await runOut(looping)).status).toBe(504);
  expect((await api.json(GOOD)).text).toBe(':1');
});

test('an origin that never answers holds no thread, and meets the deadline', async () => {
  const held = [];
  const site = await origin({ '/never': (_, response) => held.push(response) });
  const flags = { 'fetch-timeout': '1h', 'allow-remote': site.url };
  const remote = { sourceUrl: `${site.url}/never`, stylesheet: SUM };
  const api = await service({ ...flags, timeout: '1h' });
  const waiting = api.json(remote);
  await eventually(() => held.length).toBe(1);
  expect((await api.json(GOOD)).text).toBe(':1');
  held[0].end('<n>2</n>');
  expect((await waiting).text).toBe(':2');
  const hasty = await service({ ...flags, timeout: '300ms' });
  expectProblem(await hasty.json(remote), 504, 'LIMIT_EXCEEDED', /--timeout/);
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

test('large tasks run together only up to half of --max-queue-size, and small ones pass them', async () => {
  const pool = new Pool(
    settingsFromOptions({ workers: 2, timeout: '1h', maxQueueSize: '3MB' }),
    undefined,
    console.error,
  );
  later(() => pool.close());
  const task = (text, padding) => ({
    action: 'transform',
    source: { name: 'source', bytes: Buffer.from(`<n>1</n>${' '.repeat(padding)}`) },
    stylesheet: { name: 'stylesheet', bytes: Buffer.from(text) },
  });
  let hasGone = false;
  const order = [];
  const run = (name, ...rest) =>
    pool.run(...rest).then(({ problem }) => order.push(`${name} ${problem?.status ?? 200}`));
  const large = [run('endless', task(LOOP, 2 ** 20), () => hasGone), run('large', task(SUM, 2 ** 20))];
  await run('small', task(SUM, 0));
  hasGone = true;
  await Promise.all(large);
  expect(order).toEqual(['small 200', 'endless 503', 'large 200']);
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
