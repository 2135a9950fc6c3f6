import { describe, expect, test } from 'vitest';
import { formatOf } from '../../../library/files/format.js';
import { isPublicAddress, PrivateAddress, publicOnly } from '../../../library/remote/addresses.js';
import { addressesAllowedFor, checkRemotePrefix } from '../../../library/remote/allow-list.js';
import { proxyFor } from '../../../library/remote/proxies.js';

describe('addresses', () => {
  test.each(['93.184.216.34', '172.32.0.1', '2606:2800:220:1::1', '::ffff:93.184.216.34'])('%s is public', (text) => {
    expect(isPublicAddress(text)).toBe(true);
  });

  test.each(
    `127.0.0.1 127.9.9.9 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.8 198.18.0.1 224.0.0.1
     240.0.0.1 255.255.255.255 :: ::1 fe80::1 fec0::1 fd00::1 ff02::1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1
     2002:a00:1:: 2001::1 nonsense`.split(/\s+/),
  )('%s is not', (text) => {
    expect(isPublicAddress(text)).toBe(false);
  });

  test('a name is refused if any of its addresses is private', async () => {
    const lookUp = (...addresses) =>
      new Promise((resolve) => {
        const found = addresses.map((address) => ({ address, family: 4 }));
        publicOnly((_name, _options, done) => done(null, found))('name', {}, (error, first) => resolve(error ?? first));
      });
    expect(await lookUp('93.184.216.34')).toBe('93.184.216.34');
    expect(await lookUp('93.184.216.34', '10.0.0.1')).toBeInstanceOf(PrivateAddress);
  });
});

describe('the allow-list', () => {
  const verdict = (url, ...list) => addressesAllowedFor(new URL(url), list);

  test.each(['https://example.org/feeds', 'https://EXAMPLE.org:443/feeds/a.xml', 'https://example.org/x/../feeds/a'])(
    'covers %s',
    (url) => expect(verdict(url, 'https://example.org/feeds')).toBe('any'),
  );

  test.each([
    'https://example.org/feeds-private/a',
    'https://example.org/feeds/../secret',
    'https://example.org/feeds/%2e%2e/secret',
    'https://example.org/feeds/..%2Fsecret',
    'https://example.org/feeds/..;/secret',
    'https://example.org.example.net/feeds/a',
    'https://example.org@example.net/feeds/a',
    'https://example.org:8443/feeds/a',
    'http://example.org/feeds/a',
  ])('does not cover %s', (url) => expect(() => verdict(url, 'https://example.org/feeds')).toThrow(/--allow-remote/));

  test('an empty list allows nothing, and * only public addresses', () => {
    expect(() => verdict('https://example.org/')).toThrow(/not among the allowed/);
    expect(verdict('https://example.org/', '*')).toBe('public');
    expect(verdict('https://example.org/', '*', 'https://example.org')).toBe('any');
    expect(() => verdict('file:///a.xml', '*')).toThrow(/only http and https/);
  });

  test.each(['example.org', 'https://*.example.org', 'file:///a', ''])('%j is not a prefix', (prefix) => {
    expect(() => checkRemotePrefix(prefix)).toThrow(/not a URL prefix/);
  });
});

test.each([
  ['http://a.example/', { http_proxy: 'proxy.example:3128' }, 'http://proxy.example:3128'],
  ['https://a.example/', { http_proxy: 'http://p' }, undefined],
  ['https://a.example/', { HTTPS_PROXY: 'http://p' }, 'http://p'],
  ['https://a.example/', { ALL_PROXY: 'http://p', NO_PROXY: '*' }, undefined],
  ['http://b.a.example/', { http_proxy: 'http://p', no_proxy: 'x, .A.example' }, undefined],
  ['http://ba.example/', { http_proxy: 'http://p', no_proxy: 'a.example' }, 'http://p'],
  ['http://a.example:81/', { http_proxy: 'http://p', no_proxy: 'a.example:80' }, 'http://p'],
  ['http://[::1]:81/', { http_proxy: 'http://p', no_proxy: '::1' }, undefined],
  ['http://10.1.2.3/', { http_proxy: 'http://p', no_proxy: 'x,10.0.0.0/8' }, undefined],
  ['http://11.1.2.3/', { http_proxy: 'http://p', no_proxy: '10.0.0.0/8,fd00::/8,1.2.3.4/99' }, 'http://p'],
  ['http://[fd00::5]/', { http_proxy: 'http://p', no_proxy: '10.0.0.0/8,fd00::/8' }, undefined],
  ['http://a.example/', { http_proxy: 'http://p', no_proxy: '0.0.0.0/0' }, 'http://p'],
  ['http://a.example/', { all_proxy: 'socks5://p', no_proxy: 'a.example' }, undefined],
])('the proxy for %s with %j is %s', (url, environment, proxy) => {
  expect(proxyFor(new URL(url), environment)).toBe(proxy);
});

test.each([
  ['file:///a.HTM', undefined, '', 'html'],
  ['file:///a.json', undefined, '', 'json'],
  ['file:///a.html/b', undefined, '', 'xml'],
  ['http://a.example/x?y=a.json', undefined, '', 'xml'],
  ['http://site.html', undefined, '', 'xml'],
  ['http://a.example/a.html', 'application/atom+xml', '', 'xml'],
  ['http://a.example/a.json', 'text/plain', '', 'json'],
  ['', 'application/ld+json', '', 'json'],
  ['', 'text/html', '<?xml version="1.0"?><rss/>', 'xml'],
  ['', 'text/html', '<?xml version="1.0"?><!DOCTYPE html><html/>', 'html'],
])('the format of %j, %s, %j is %s', (uri, mediaType, text, format) => {
  expect(formatOf({ uri: uri && new URL(uri).href, mediaType, bytes: Buffer.from(text) })).toBe(format);
});
