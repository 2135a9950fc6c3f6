import { expect, test } from 'vitest';
import { apply, escaped, sample } from './support.js';

const lines = (...rows) => rows.map((row) => `${row}\r\n`).join('');

test('the sample', async () => {
  expect(await apply('xml-to-csv', sample('orders.xml'))).toBe(
    lines(
      'id,customer/name,customer/town,total,total/currency,tag,note',
      '007,Harbour Café,Northpier,41.50,EUR,"paper; urgent",',
      '008,"Rope, Sail & Co",,-12.00,EUR,,"Refund for the ""waterproof"" chart"',
      "009,Seed Library,,3,GBP,,'=1+2",
    ),
  );
});

test.each([
  ...['-5', '+5', '-.5', '-1.5E-3', '007', 'a=b', ' x '].map((value) => [value, value]),
  ...['=A1', '+A1', '-2+3', '-', '-e', '-1e', '-1.2.3', '@SUM(A1)', ' =1', '＝1'].map((value) => [value, `'${value}`]),
  ['\tx', `"'\tx"`],
  ['="a"', `"'=""a"""`],
  ['a;=1', '"a;=1"'],
  ['a\nb', '"a\nb"'],
  ['', '""'],
])('the cell %j', async (value, cell) => {
  expect(await apply('xml-to-csv', `<t><v>${escaped(value)}</v></t>`)).toBe(lines('v', cell));
});

test.each([
  ['<w><m k="1"/><m k="2"/><r a="1"/><r a="2"/><r b="3"/></w>', {}, lines('a,b', '1,', '2,', ',3')],
  ['<w><title>t</title><list><r><a>1</a></r><r><a>2</a></r></list></w>', {}, lines('a', '1', '2')],
  ['<t><r><a>1</a><a>2</a></r></t>', { join: '|' }, lines('a', '1|2')],
  ['<r><a>1</a><b>2</b></r>', { delimiter: '\t' }, lines('a\tb', '1\t2')],
  ['<t><r id="1"><id>2</id></r></t>', {}, lines('id (attribute),id', '1,2')],
  ['<t xmlns="D"><r><x k="1">a</x></r><r/></t>', { row: 'x' }, lines('k,x', '1,a')],
  ['<t/>', {}, ''],
])('the rows of %s', async (xml, parameters, csv) => {
  expect(await apply('xml-to-csv', xml, parameters)).toBe(csv);
});

test('a row name that is not there is an error', async () => {
  await expect(apply('xml-to-csv', '<t/>', { row: 'r' })).rejects.toMatchObject({ code: 'TERMINATED' });
});

test.each([
  ...['paid on', '1st', 'price (€)', '«é»', '😀 ☃', 'a/b', 'e@mail', 'a_x0020_b', 'max_x', 'a_x_b', '_x_'].map(
    (key) => [key, key],
  ),
  ['a,b', '"a,b"'],
  ['=1', "'=1"],
  ['', ''],
])('the JSON key %j is headed %j', async (key, heading) => {
  const rows = [1, 2].map((id) => ({ id, [key]: 'v', 'in it': { 'a b': 'w' } }));
  const csv = await apply('xml-to-csv', { object: { rows } });
  expect(csv).toBe(lines(`id,${heading},in it/a b`, '1,v,w', '2,v,w'));
});

test('row takes a JSON key as it is written', async () => {
  const object = { other: [{ b: 1 }, { b: 2 }], 'line item': { a: 1 } };
  expect(await apply('xml-to-csv', { object }, { row: 'line item' })).toBe(lines('a', '1'));
});
