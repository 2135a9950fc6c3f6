import { readFileSync } from 'node:fs';
import { gunzipSync, inflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DROP_IN, failure, startOrigin, textSheet, valueSheet, workspace } from './helpers.js';

const LARGE = Array.from({ length: 500_000 }, (_, index) => index).join();
const FILES = { 'text.xsl': valueSheet('.'), 'a.xml': '<r><i>a</i><i>b</i></r>', 'none.xml': '<r/>' };

test.each([
  ['text.xsl a.xml -o out.gz', 'out.gz', 'ab'],
  ['text.xsl none.xml -o out.gz', 'out.gz', ''],
  ['text.xsl a.xml --split /r/i -o out.gz', 'out.gz', 'ab'],
  ['text.xsl a.xml --out-dir out --out-ext .txt.gz', 'out/a.txt.gz', 'ab'],
  ['convert a.xml -o out.json.gz', 'out.json.gz', '{"r":{"i":["a","b"]}}'],
  ['convert none.xml -o out.xml.gz', 'out.xml.gz', '<?xmlversion="1.0"encoding="UTF-8"?><r/>'],
])('%s is compressed', async (line, name, content) => {
  const { run, path } = workspace(FILES);
  expect((await run(line)).code).toBe(0);
  expect(`${gunzipSync(readFileSync(path(name)))}`.replace(/\s/g, '')).toBe(content);
});

test('a large result is one gzip member, even if its run starts again for a URL', async () => {
  const origin = await startOrigin({ '/a.xml': '<a>end</a>' });
  const { run, path } = workspace({
    'a.xsl': textSheet('<xsl:value-of select="."/><xsl:value-of select="document(r/@see)"/>'),
    'a.xml': `<r see="${origin.url}/a.xml">${LARGE}</r>`,
  });
  await run('a.xsl a.xml -o out.gz');
  const packed = readFileSync(path('out.gz'));
  for (const content of [gunzipSync(packed), inflateRawSync(packed.subarray(10, -8))]) {
    expect(`${content}` === `${LARGE}end`).toBe(true);
  }
});

test('xsltkit-xsltproc compresses nothing, as xsltproc does not', async () => {
  const { run, read } = workspace(FILES);
  await run('-o out.gz text.xsl a.xml', { command: DROP_IN });
  expect(read('out.gz')).toBe('ab');
});

test('convert refuses a name that stands for a format which it cannot write', async () => {
  const { run, list, read } = workspace(FILES);
  expect(await run('convert a.xml -o x.csv')).toMatchObject(failure(3, /builtin:xml-to-csv/));
  expect(await run('convert a.xml -o x.YAML.gz')).toMatchObject(failure(3, /--to/));
  expect(list()).toEqual(Object.keys(FILES).sort());
  await run('convert a.xml -o x.yaml --to json');
  await run('convert a.xml -o x.svg');
  expect([read('x.yaml')[0], read('x.svg')[0]]).toEqual(['{', '<']);
});
