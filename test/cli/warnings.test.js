import { describe, expect, test } from 'vitest';
import { failure, success, valueSheet, workspace } from './helpers.js';

describe('--fail-on-warning', () => {
  const files = {
    'a.xsl': valueSheet('document(r/@see)', '<xsl:param name="title"/>'),
    'in/bad.xml': '<r see="none.xml"/>',
    'in/good.xml': '<r see="good.xml">x</r>',
    out: 'earlier',
  };

  test('ends with the code of the cause, and keeps the output file', async () => {
    const { run, read } = workspace(files);
    expect(await run('a.xsl in/bad.xml -o out --fail-on-warning')).toMatchObject(failure(9, /error: .*NOT_FOUND/));
    expect(await run('a.xsl in/good.xml -o out -p titel=1 --fail-on-warning')).toMatchObject(failure(3, /mean title/));
    expect(read('out')).toBe('earlier');
    expect(await run('a.xsl in/good.xml -p other=1 --fail-on-warning')).toMatchObject(success('x'));
  });

  test('fails only the sources of a batch that get a warning', async () => {
    const { run, list } = workspace(files);
    expect(await run('a.xsl in --out-dir made --fail-on-warning')).toMatchObject(failure(9, /1 transformed.*1 failed/));
    expect(list('made')).toEqual(['good.txt']);
    expect(await run('in --out-dir made --fail-on-warning')).toMatchObject(
      failure(1, /names no stylesheet.*2 failed/s),
    );
  });
});

describe('builtin:xml-to-csv writes one table', () => {
  const ORDERS = [
    '<order id="1"><line>a</line><line>b</line></order>',
    '<order id="2"><note>n</note><line>c</line></order>',
  ];
  const TABLE = 'id,line,note\r\n1,"a; b",\r\n2,c,n\r\n';
  const files = {
    'all.xml': `<r>${ORDERS.join('')}</r>`,
    'a.xml': `<r>${ORDERS[0]}</r>`,
    'b.xml': `<r>${ORDERS[1]}</r>`,
    'bad.xml': '<r>',
  };

  test.each(['all.xml', 'all.xml --split /r/order', 'a.xml b.xml -p row=order', 'a.xml b.xml --split /r/order'])(
    'for %s',
    async (line) => {
      expect(await workspace(files).run(`builtin:xml-to-csv ${line}`)).toMatchObject(success(TABLE));
    },
  );

  test('after a source that fails, and for each file of a batch', async () => {
    const { run, read } = workspace(files);
    expect(await run('builtin:xml-to-csv bad.xml all.xml')).toMatchObject({ code: 6, stdout: TABLE });
    await run('builtin:xml-to-csv all.xml b.xml --split /r/order --out-dir out');
    expect([read('out/all.csv'), read('out/b.csv')]).toEqual([TABLE, 'id,note,line\r\n2,n,c\r\n']);
  });

  test('from standard input only if its columns are named', async () => {
    const { run } = workspace();
    const line = ['builtin:xml-to-csv', '-', '--split', '/r/order'];
    const input = files['all.xml'];
    expect(await run(line, { input })).toMatchObject({ ...failure(3, /-p columns=/), stdout: '' });
    expect(await run([...line, '-p', 'columns=note @id'], { input })).toMatchObject(
      success('note,id\r\n,1\r\nn,2\r\n'),
    );
  });
});
