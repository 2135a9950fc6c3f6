import { expect, test } from 'vitest';
import { failure, success, textSheet, workspace } from './helpers.js';

const ORDERS = `<export>
<day date="2024-05-01">
  <order id="1"><name>Ann, "A"</name><total>-2.5</total></order>
  <order id="2"><name>=1+1</name><total>3</total><tag>a</tag><tag>b</tag></order>
</day>
<day date="2024-05-02"><order id="3"><name>two
lines</name><to><city>Köln</city></to></order></day>
</export>`;
const crlf = (...lines) => lines.map((line) => `${line}\r\n`).join('');
const TABLE = crlf('id,name,total,tag,to/city', '1,"Ann, ""A""",-2.5,,', "2,'=1+1,3,a; b,", '3,"two\nlines",,,Köln');

test('the columns come from all the records, of a file or a pipe', async () => {
  const here = workspace({ 'in.xml': ORDERS });
  expect(await here.run('convert in.xml --split //order -o out.csv')).toMatchObject(success(''));
  expect(here.read('out.csv')).toBe(TABLE);
  const input = Buffer.from(`\ufeff${ORDERS.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await here.run('convert - --split order --to csv', { input })).toMatchObject(success(TABLE));
});

test('a field that first appears after the rows have left memory gets its column', async () => {
  const row = `<r><a>${'x'.repeat(10_000)}</a></r>`;
  const here = workspace({ 'in.xml': `<t>${row.repeat(1000)}<r><b>late</b></r></t>` });
  await here.run('convert in.xml --split r -o out.tsv');
  expect(here.read('out.tsv') === `a\tb\r\n${`${'x'.repeat(10_000)}\t\r\n`.repeat(1000)}\tlate\r\n`).toBe(true);
});

test('--column chooses, reads ancestors, and keeps types in JSON', async () => {
  const here = workspace({ 'in.xml': ORDERS });
  const columns = '--column day=../@date --column total=number(total) --column tagged=boolean(tag) --column tag=tag';
  const { stdout } = await here.run(`convert in.xml --split order --ancestors --to jsonl ${columns}`);
  expect(stdout.trim().split('\n').map(JSON.parse)).toEqual([
    { day: '2024-05-01', total: -2.5, tagged: false, tag: null },
    { day: '2024-05-01', total: 3, tagged: true, tag: ['a', 'b'] },
    { day: '2024-05-02', total: null, tagged: false, tag: null },
  ]);
  expect(await here.run('convert in.xml --split order --separator ; --column n=@id --column t=tag')).toMatchObject(
    success(crlf('n;t', '1;', '2;"a; b"', '3;')),
  );
  expect(await here.run('convert in.xml --split order --keep-going --column n=@id[')).toMatchObject(
    failure(5, /^[^\n]*in the column n, .*XPATH_SYNTAX/),
  );
});

test('a record of an entity has its ancestors too', async () => {
  const input = `<!DOCTYPE t [<!ENTITY e "<g k='2'><r/></g>">]><t k="1" xmlns:p="urn:p">&e;<g k="3"><r/></g></t>`;
  const line = 'convert - --split r --ancestors --column g=../@k --column t=/t/@k';
  expect(await workspace().run(line, { input })).toMatchObject(success(crlf('g,t', '2,1', '3,1')));
});

test('many sources make one table, or a file each', async () => {
  const here = workspace({ 'a.xml': '<t><r a="1"/></t>', 'b.xml': '<t><r><a>2</a></r></t>' });
  expect(await here.run('convert a.xml b.xml --split r')).toMatchObject(success(crlf('a (attribute),a', '1,', ',2')));
  await here.run('convert a.xml b.xml --split r --to jsonl --out-dir rows');
  expect([here.read('rows/a.jsonl'), here.read('rows/b.jsonl')]).toEqual(['{"@a":"1"}\n', '{"a":"2"}\n']);
  await here.run('convert a.xml b.xml --to json --out-dir all');
  expect(JSON.parse(here.read('all/b.json'))).toEqual({ t: { r: { a: '2' } } });
});

test('a bad record is named, and --keep-going leaves it out', async () => {
  const source = '<t>\n<r>1</r>\n<r><b>a < b</r>\n<r>\xff</r>\n<r>4</r>\n</t>';
  const here = workspace({ 'in.xml': Buffer.from(source, 'latin1'), 'out.csv': 'earlier' });
  expect(await here.run('convert in.xml --split r -o out.csv')).toMatchObject(failure(6, /record 2, at line 3: /));
  expect(here.read('out.csv')).toBe('earlier');
  expect(await here.run('convert in.xml --split r -o out.csv --keep-going')).toMatchObject(
    failure(6, /record 2, at line 3.*record 3, at line 4.*2 of 4 records failed/s),
  );
  expect(here.read('out.csv')).toBe(crlf('r', '1', '4'));
});

test('a transformation takes --ancestors and --keep-going, alone and in a batch', async () => {
  const here = workspace({
    'in.xml': ORDERS,
    'a.xsl': textSheet(`<xsl:for-each select="//order"><xsl:value-of select="concat(@id, ../@date, ' ')"/>
      <xsl:if test="tag"><xsl:message terminate="yes">no</xsl:message></xsl:if></xsl:for-each>`),
  });
  const line = 'a.xsl in.xml --split //order --ancestors --keep-going';
  const failed = failure(10, /record 2, at line 4.*1 of 3 records failed/s);
  expect(await here.run(line)).toMatchObject({ ...failed, stdout: '12024-05-01 32024-05-02 ' });
  for (const _ of [1, 2]) expect(await here.run(`${line} --out-dir out --skip-up-to-date`)).toMatchObject(failed);
  expect(here.read('out/in.txt')).toBe('12024-05-01 32024-05-02 ');
});
