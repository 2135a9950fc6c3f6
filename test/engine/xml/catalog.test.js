import { expect, test } from 'vitest';
import { Catalogs } from '../../../engine/xml/catalog.js';
import { BASE } from './support.js';

function catalogsOf(bodies, first = ['main.xml']) {
  const reads = [];
  const warnings = [];
  const read = (uri) => {
    const name = uri.slice(BASE.length);
    reads.push(name);
    const text = `<!DOCTYPE catalog SYSTEM "http://example.org/catalog.dtd">
      <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${bodies[name]}</catalog>`;
    return name in bodies ? { uri, bytes: Buffer.from(text) } : undefined;
  };
  const files = first.map((name) => BASE + name);
  return Object.assign(new Catalogs(files, read, (warning) => warnings.push(warning)), { reads, warnings });
}

test.each([
  ['system', 'systemId', 'rewriteSystem', 'systemIdStartString', 'systemSuffix', 'systemIdSuffix'],
  ['uri', 'name', 'rewriteURI', 'uriStartString', 'uriSuffix', 'uriSuffix'],
])('%s: an exact entry, then the longest prefix, then the longest suffix', (exact, id, rewrite, start, suffix, end) => {
  const catalogs = catalogsOf({
    'main.xml': `<${suffix} ${end}=".dtd" uri="any"/><${suffix} ${end}="/b.dtd" uri="b"/>
      <${rewrite} ${start}="http://x/" rewritePrefix="short/"/><${rewrite} ${start}="http://x/y/" rewritePrefix="long/"/>
      <${exact} ${id}="http://x/y/a é.dtd" uri="first"/><${exact} ${id}="http://x/y/a é.dtd" uri="second"/>`,
  });
  const asSystem = (name) => catalogs.resolveExternal(undefined, name);
  const asUri = (name) => catalogs.resolveUri(name);
  const [own, other] = exact === 'uri' ? [asUri, asSystem] : [asSystem, asUri];
  const names = ['http://x/y/a%20%C3%A9.dtd', 'http://x/y/b.dtd', 'http://x/b.dtd', 'http://z/b.dtd', 'http://z/c.dtd'];
  expect(names.map(own)).toEqual(['first', 'long/b.dtd', 'short/b.dtd', 'b', 'any'].map((name) => BASE + name));
  expect(names.map(other).filter(Boolean)).toEqual([]);
  expect(own('http://z/c.xsl')).toBeUndefined();
});

test('public identifiers: normalized, after system entries, subject to prefer, and as URNs', () => {
  const catalogs = catalogsOf({
    'main.xml': `<public publicId=" -//A//DTD  a+b//EN" uri="a"/><system systemId="s" uri="s"/>
      <group prefer="system" xml:base="sub/"><public publicId="B" uri="b"/></group>`,
  });
  expect(catalogs.resolveExternal('-//A//DTD\na+b//EN', 'other')).toBe(`${BASE}a`);
  expect(catalogs.resolveExternal('-//A//DTD a+b//EN', 's')).toBe(`${BASE}s`);
  expect(catalogs.resolveExternal('B', 'other')).toBeUndefined();
  expect(catalogs.resolveExternal('B', undefined)).toBe(`${BASE}sub/b`);
  expect(catalogs.resolveExternal(undefined, 'urn:publicid:-:A:DTD+a%2Bb:EN')).toBe(`${BASE}a`);
  expect(catalogs.resolveUri('urn:publicid:B')).toBe(`${BASE}sub/b`);
});

test('delegation tries the longest match first, and never comes back', () => {
  const catalogs = catalogsOf({
    'main.xml': `<delegatePublic publicIdStartString="-//" catalog="short.xml"/>
      <delegatePublic publicIdStartString="-//A" catalog="long.xml"/><nextCatalog catalog="next.xml"/>`,
    'short.xml': '<public publicId="-//A1" uri="short1"/><public publicId="-//A2" uri="short2"/>',
    'long.xml': '<public publicId="-//A1" uri="long1"/><system systemId="s" uri="hidden"/>',
    'next.xml': '<public publicId="-//A3" uri="next3"/><public publicId="C" uri="c"/>',
  });
  const found = ['-//A1', '-//A2', '-//A3', 'C'].map((id) => catalogs.resolveExternal(id, 's'));
  expect(found).toEqual([`${BASE}long1`, `${BASE}short2`, undefined, `${BASE}c`]);
});

test('next catalogs come before later files, and each is read once, when it is needed', () => {
  const catalogs = catalogsOf(
    {
      'main.xml': '<nextCatalog catalog="gone.xml"/><nextCatalog catalog="next.xml"/><uri name="a" uri="a"/>',
      'next.xml': '<nextCatalog catalog="main.xml"/><uri name="b" uri="next"/>',
      'later.xml': '<uri name="b" uri="later"/><delegateURI uriStartString="" catalog="later.xml"/>',
    },
    ['main.xml', 'later.xml'],
  );
  expect(catalogs.resolveUri('a')).toBe(`${BASE}a`);
  expect(catalogs.reads).toEqual(['main.xml']);
  expect(catalogs.resolveUri('b')).toBe(`${BASE}next`);
  expect(catalogs.resolveUri('c')).toBeUndefined();
  expect(catalogs.reads).toEqual(['main.xml', 'gone.xml', 'next.xml', 'later.xml']);
});

test('a malformed catalog is a warning; foreign and incomplete entries are ignored', () => {
  const catalogs = catalogsOf(
    {
      'bad.xml': '<uri name="a" uri="bad">',
      'main.xml': '<x:g xmlns:x="x"><uri name="a" uri="x"/></x:g><constructor/><uri name="a"/><uri name="a" uri="a"/>',
    },
    ['bad.xml', 'main.xml'],
  );
  expect(catalogs.resolveUri('a')).toBe(`${BASE}a`);
  expect(catalogs.warnings).toMatchObject([{ uri: `${BASE}bad.xml`, line: 2, text: expect.stringMatching(/ignored/) }]);
});
