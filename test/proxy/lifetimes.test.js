import { beforeAll, expect, test } from 'vitest';
import { answer, origin, proxy, style, xml } from './support.js';

let [site, front] = [];
let count = 0;
beforeAll(async () => {
  site = await origin();
  front = await proxy(site.url, { 'cache-ttl': '0' });
});

const control = (value) => (typeof value === 'string' ? { 'cache-control': value } : value);
const DAY = 'public, max-age=86400';
const YEAR = 'public, max-age=31536000, immutable';
const NOW = Date.UTC(2030, 0, 1);
const at = (seconds) => new Date(NOW + 1000 * seconds).toUTCString();

/** The headers of a page whose XML, stylesheet and document have these. */
async function pageOf(ofXml, ofStyle, ofData = YEAR, sent = {}) {
  const name = `/${++count}`;
  Object.assign(site.routes, {
    [name]: answer(xml(`${name}.xsl`), control(ofXml)),
    [`${name}.xsl`]: answer(style(`<xsl:value-of select="document('${name}.xml')"/>`), control(ofStyle)),
    [`${name}.xml`]: typeof ofData === 'function' ? ofData : answer('<a/>', control(ofData)),
  });
  const { headers } = await front.visit(name, sent);
  expect(headers['content-type']).toMatch(/html/);
  return headers;
}

/** A busy machine may let a part age by some seconds, so lifetimes are compared in hundreds. */
const roughly = (text) => text?.replace(/\d+/g, (seconds) => Math.ceil(seconds / 100) * 100);

test.each([
  [DAY, 'no-cache', YEAR, 'public, max-age=0, no-cache'],
  [DAY, YEAR, 'no-cache', 'public, max-age=0, no-cache'],
  [DAY, 'max-age=600', 'max-age=300, must-revalidate', 'public, max-age=300, must-revalidate'],
  [DAY, { 'cache-control': 'max-age=600', age: '400' }, YEAR, 'public, max-age=200'],
  [DAY, { date: at(0), expires: at(500) }, YEAR, 'public, max-age=500'],
  [DAY, 'max-age=600, s-maxage=100', YEAR, 'public, max-age=100'],
  [`${DAY}, s-maxage=9000, immutable`, 'max-age=600, s-maxage=100', YEAR, 'public, max-age=600, s-maxage=100'],
  [`${DAY}, stale-while-revalidate=900`, 'max-age=600', YEAR, 'public, max-age=600, stale-while-revalidate=0'],
  [`${DAY}, immutable`, YEAR, YEAR, `${DAY}, immutable`],
  [DAY, {}, YEAR, DAY],
  [DAY, YEAR, {}, 'public, max-age=0'],
  [DAY, YEAR, { date: at(0), 'last-modified': at(-7000) }, 'public, max-age=700'],
  [DAY, YEAR, answer('', {}, 503), 'public, max-age=0'],
  [{}, YEAR, YEAR, undefined],
  [{}, 'no-cache', YEAR, 'no-cache'],
])('XML with %o, a stylesheet with %o and data with %o give %s', async (ofXml, ofStyle, ofData, expected) =>
  expect(roughly((await pageOf(ofXml, ofStyle, ofData))['cache-control'])).toBe(expected),
);

test('Expires and the headers of CDNs are cut to match', async () => {
  const ofXml = { date: at(0), expires: at(9000), 'cdn-cache-control': 'max-age=9000', 'x-accel-expires': '9000' };
  expect(await pageOf(ofXml, 'max-age=0')).toMatchObject({
    expires: at(0),
    'cdn-cache-control': 'max-age=0',
    'x-accel-expires': '0',
  });
});

test('an inherited must-revalidate does not open a protected page to shared caches', async () => {
  const headers = await pageOf('max-age=100', `${DAY}, must-revalidate`, YEAR, { authorization: 'Basic eDp5' });
  expect(headers['cache-control']).toBe('private, max-age=100, must-revalidate');
});
