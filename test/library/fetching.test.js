import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Host } from '../../library/run/host.js';
import {
  down,
  failureOf,
  listening,
  listing,
  makeFolder,
  processorFor,
  startOrigin,
  textSheet,
  transform,
  valueSheet,
} from './helpers.js';

const FILLER = 'x'.repeat(300_000);
const echo = (response, { url }) => response.end(`<d>${url}</d>`);
const links = (url, count = 3) =>
  `<r>${Array.from({ length: count }, (_, n) => `<a href="${url}/${n}"/>`).join('')}</r>`;
const forEachLink = (body) =>
  textSheet(`<xsl:for-each select="//a">${body}<xsl:value-of select="document(string(@href))"/></xsl:for-each>`);

async function streamed(stylesheet, source, options) {
  const host = new Host(options);
  const chunks = [];
  await host.run(await host.compile(stylesheet), source, {
    sink: { write: (chunk) => chunks.push(Buffer.from(chunk)) },
  });
  return Buffer.concat(chunks).toString();
}

afterEach(() => vi.useRealTimers());

describe('document() with computed URLs', () => {
  test('fetches each once, and repeats no message, warning or function call', async () => {
    const origin = await startOrigin({ '/0': echo, '/2': echo });
    const { texts, options } = listening();
    let calls = 0;
    const functions = { 'urn:f': { next: () => ++calls } };
    const stylesheet = forEachLink('<xsl:message>same</xsl:message><xsl:value-of select="f:next()"/>');
    expect(await transform(stylesheet, links(origin.url), { ...options, functions, cache: false })).toBe('1/023/2');
    expect(texts).toEqual(['same', 'same', expect.stringContaining('404'), 'same']);
    expect([calls, origin.paths()]).toEqual([3, ['/0', '/1', '/2']]);
  });

  test('repeats no output: in memory, in a file or in a stream', async () => {
    const { url } = await startOrigin({ '*': echo });
    const expected = [0, 1, 2].map((n) => `${FILLER}/${n}`).join('');
    const path = makeFolder();
    const processor = await processorFor(forEachLink(FILLER));
    await processor.transformToURI(links(url), path('out'));
    expect(readFileSync(path('out'), 'utf8') === expected).toBe(true);
    expect((await processor.transformToXML(links(url))) === expected).toBe(true);
    expect((await streamed(forEachLink(FILLER), links(url))) === expected).toBe(true);
    expect(listing(path())).toEqual(['out']);
  });

  test('fails rather than garble a stream that it cannot repeat', async () => {
    const { url } = await startOrigin({ '*': echo });
    let length = 0;
    const functions = { 'urn:f': { growing: () => 'y'.repeat(++length) } };
    const digits = '0123456789'.repeat(30_000);
    const stylesheet = forEachLink(`<xsl:value-of select="f:growing()"/>${digits}`);
    const { CallLog } = await import('../../library/sources/call-log.js');
    const forgetful = vi.spyOn(CallLog.prototype, 'once').mockImplementation((_name, call) => call());
    const error = await failureOf(streamed(stylesheet, links(url), { functions }));
    forgetful.mockRestore();
    expect(error.message).toContain('differs from the output that was already sent');
  });

  test('takes hundreds of URLs', async () => {
    const origin = await startOrigin({ '*': echo });
    const expected = Array.from({ length: 300 }, (_, n) => `/${n}`).join('');
    for (const _ of ['cold', 'warm']) expect(await transform(forEachLink(''), links(origin.url, 300))).toBe(expected);
    expect(origin.requests).toHaveLength(300);
  });

  test('ends at the time limit when each document leads to another', async () => {
    let count = 0;
    const { url } = await startOrigin({ '*': (response) => response.end(`<a href="/${++count}"/>`) });
    const follow = '<xsl:template match="a"><xsl:apply-templates select="document(@href)/a"/></xsl:template>';
    const running = transform(textSheet('<xsl:apply-templates/>', follow), { url }, { limits: { time: 200 } });
    expect((await failureOf(running)).limit).toBe('time');
  });
});

test('processors share fetched documents, and a stale one comes with a warning', async () => {
  const origin = await startOrigin({ '/': '<r>one</r>' });
  const { texts, options } = listening();
  const again = () => transform(valueSheet('.'), { url: origin.url }, options);
  expect(new Set(await Promise.all(Array.from({ length: 50 }, again)))).toEqual(new Set(['one']));
  expect([origin.requests.length, texts]).toEqual([1, []]);
  origin.routes['/'] = down;
  vi.setSystemTime(Date.now() + 31 * 60_000);
  expect([await again(), texts]).toEqual(['one', [expect.stringContaining('stale copy')]]);
  expect((await failureOf(transform(valueSheet('.'), { url: origin.url }, { cache: false }))).code).toBe(
    'FETCH_FAILED',
  );
});

test('a remote DTD is fetched, and kept in the cache folder', async () => {
  const origin = await startOrigin({ '/r.dtd': '<!ENTITY e "from the DTD">' });
  const options = { cache: { directory: makeFolder()() } };
  const again = () => transform(valueSheet('.'), `<!DOCTYPE r SYSTEM "${origin.url}/r.dtd"><r>&e;</r>`, options);
  expect([await again(), await again(), origin.requests.length]).toEqual(['from the DTD', 'from the DTD', 1]);
  expect(listing(`${options.cache.directory}/remote`)).toHaveLength(1);
});
