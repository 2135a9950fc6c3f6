import { expect, test } from 'vitest';
import { COPY, failureOf, listening, makeFolder, transform } from '../../library/helpers.js';

const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?><r>é</r>`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** Each result is that of xsltproc 1.1.35. */
test.each([
  ['UTF-16LE with a mark that declares UTF-8', utf16(`\uFEFF${declaring('UTF-8')}`), '<r>é</r>'],
  ['UTF-16BE with a mark that declares UTF-8', utf16(`\uFEFF${declaring('utf8')}`).swap16(), '<r>é</r>'],
  ['UTF-16 with no mark that declares UTF-8', utf16(declaring('UTF-8')), '<r>é</r>'],
  ['UTF-16 with half a character at its end', Buffer.concat([utf16('\uFEFF<r/>'), Buffer.of(10)]), '<r/>'],
  ['a UTF-8 mark before another declaration', Buffer.from(`\uFEFF${declaring('ISO-8859-1')}`), '<r>Ã©</r>'],
  ['zero bytes after the root element', Buffer.from('<r/>\n\0\0junk'), '<r/>'],
  ['an undeclared prefix', Buffer.from('<r><o:p/><o:p/></r>'), '<r><o:p/><o:p/></r>'],
])('%s is an error, and under compat one warning', async (_, bytes, expected) => {
  expect((await failureOf(transform(COPY, { bytes }))).code).toMatch(/^XML_/);
  const { texts, options } = listening();
  expect(await transform(COPY, { bytes }, { ...options, compat: 'libxslt' })).toBe(expected);
  expect(texts).toHaveLength(1);
});

test.each([
  ['UTF-16 that declares Latin-1', utf16(`\uFEFF${declaring('ISO-8859-1')}`)],
  ['UTF-8 that declares UTF-16', Buffer.from(`\uFEFF${declaring('UTF-16')}`)],
  ['Latin-1 that declares nothing', Buffer.from('<r>é</r>', 'latin1')],
])('%s is an error under compat too', async (_, bytes) => {
  expect((await failureOf(transform(COPY, { bytes }, { compat: 'libxslt' }))).code).toBe('XML_ENCODING');
});

test('an XInclude of a malformed file takes its fallback only under compat', async () => {
  const namespace = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
  const path = makeFolder({
    'a.xml': `<r ${namespace}><xi:include href="b.xml"><xi:fallback>f</xi:fallback></xi:include></r>`,
    'b.xml': '<a>',
  });
  const run = (compat) =>
    transform(COPY, { file: path('a.xml') }, { parse: { xinclude: true }, compat, onMessage() {} });
  expect(await run('libxslt')).toBe(`<r ${namespace}>f</r>`);
  expect((await failureOf(run())).code).toBe('XML_MALFORMED');
});

test('a large document reads the same with undeclared prefixes', async () => {
  const text = `<r>${'<o:p o:a="1" b="2">x</o:p><q xmlns:o="u:o"><o:p/></q><a:/>'.repeat(5000)}</r>`;
  expect(await transform(COPY, text, { compat: 'libxslt', onMessage() {} })).toBe(text);
});
