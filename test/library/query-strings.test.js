import { expect, test } from 'vitest';
import { XSLTProcessor } from '../../library/index.js';
import { Host } from '../../library/run/host.js';
import { failureOf, makeFolder, sheet, textSheet, transform, valueSheet } from './helpers.js';

const importing = (href) => sheet(`<xsl:import href="${href}"/>`);

test.each(['lib.xsl?v=3', 'lib.xsl?', 'lib.xsl?from=a%2Fb/c'])('the local import %s finds lib.xsl', async (href) => {
  const path = makeFolder({ 'main.xsl': importing(href), 'lib.xsl': textSheet('found') });
  expect(await transform({ file: path('main.xsl') })).toBe('found');
  expect((await new Host({}).compile({ file: path('main.xsl') })).files).toEqual([path('main.xsl'), path('lib.xsl')]);
});

test('xml-stylesheet and document() pass over a query too', async () => {
  const path = makeFolder({
    'doc.xml': '<?xml-stylesheet type="text/xsl" href="a.xsl?v=3"?><r/>',
    'a.xsl': valueSheet("document('b.xml?v=1')"),
    'b.xml': '<b>found</b>',
  });
  expect(await new XSLTProcessor().transformToXML({ file: path('doc.xml') })).toBe('found');
});

test.skipIf(process.platform === 'win32')('a file that has the query in its name comes first', async () => {
  const path = makeFolder({ 'main.xsl': importing('a?v=3'), a: textSheet('plain'), 'a?v=3': textSheet('whole') });
  expect(await transform({ file: path('main.xsl') })).toBe('whole');
});

test('the name that the caller gives has no query', async () => {
  const path = makeFolder({ 'a.xsl': textSheet('a') });
  expect((await failureOf(transform({ file: path('a.xsl?v=3') }))).code).toBe('NOT_FOUND');
});
