import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FAILING, wrapper } from '../library/steps.js';
import { failure, success, workspace } from './helpers.js';

const FILES = { 'a.xsl': wrapper('a'), 'b.xsl': wrapper('b'), 'f.xsl': FAILING, 'in.xml': '<t><r/><r/></t>' };

test('--then applies further steps, to a document or to each record', async () => {
  const here = workspace({ ...FILES, 'out.xml': 'earlier' });
  expect(await here.run('a.xsl in.xml --then b.xsl --then a.xsl -p mark=1')).toMatchObject(
    success('<a m="1"><b m="1"><a m="1"><t><r/><r/></t></a></b></a>'),
  );
  expect(await here.run('a.xsl in.xml --then b.xsl --split r')).toMatchObject(
    success('<b m="-"><a m="-"><r/></a></b>'.repeat(2)),
  );
  expect(await here.run('a.xsl in.xml --then f.xsl -o out.xml')).toMatchObject(failure(10, /f\.xsl:3.*step 2: /));
  expect(await here.run('a.xsl in.xml --then none.xsl')).toMatchObject(failure(4, /step 2: .*none\.xsl/));
  expect(here.read('out.xml')).toBe('earlier');
});

test('a batch is out of date when a later step changes or goes', async () => {
  const here = workspace({ ...FILES, 'other.xml': '<o/>' });
  const batch = async (rest) =>
    (await here.run(`a.xsl in.xml other.xml --out-dir out --skip-up-to-date ${rest}`)).stderr;
  expect(await batch('--then b.xsl -j 2')).toMatch('2 transformed');
  expect(here.read('out/other.xml')).toBe('<b m="-"><a m="-"><o/></a></b>');
  expect(await batch('--then b.xsl')).toMatch('2 up to date');
  utimesSync(here.path('b.xsl'), new Date(), new Date(Date.now() + 1000));
  expect(await batch('--then b.xsl')).toMatch('2 transformed');
  expect(await batch('')).toMatch('2 transformed');
});

test('--watch sees a later step', async () => {
  const here = workspace(FILES);
  const running = here.start('a.xsl in.xml --then b.xsl -o out.xml --watch');
  await expect.poll(() => running.stderr).toMatch('watching');
  here.write('b.xsl', wrapper('new'));
  await expect.poll(() => here.read('out.xml')).toMatch(/^<new /);
});
