import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failure, sheet, success, textSheet, workspace } from './helpers.js';

const FILES = {
  's.xsl': sheet('<xsl:import href="lib.xsl"/>'),
  'lib.xsl': textSheet('result'),
  'in.xml': '<?xml-stylesheet type="text/xsl" href="s.xsl"?><r/>',
};

test.each([
  's.xsl in.xml -o s.xsl',
  's.xsl in.xml -o ./lib.xsl',
  's.xsl in.xml -o link',
  'in.xml -o s.xsl',
  's.xsl -o s.xsl',
])('%s is refused, and the stylesheet stays', async (line) => {
  const { run, read, path } = workspace(FILES);
  symlinkSync('s.xsl', path('link'));
  expect(await run(line)).toMatchObject(failure(3, /would replace .*, a file of the stylesheet/));
  expect([read('s.xsl'), read('lib.xsl')]).toEqual([FILES['s.xsl'], FILES['lib.xsl']]);
});

test.each(['s.xsl in.xml -o in.xml', 'in.xml -o in.xml'])('%s writes over the source', async (line) => {
  const { run, read } = workspace(FILES);
  expect(await run(line)).toMatchObject(success(''));
  expect(read('in.xml')).toBe('result');
});
