import { expect, test } from 'vitest';
import { ENDLESS, FAILING, wrapper } from '../library/steps.js';
import { failure, workspace } from './helpers.js';

test('a timeout names the template and the line', async () => {
  const here = workspace({ 'e.xsl': ENDLESS, 'in.xml': '<x/>' });
  expect(await here.run('e.xsl in.xml --timeout 1s')).toMatchObject(failure(9, /^e\.xsl:3:.*in template name="spin"/s));
});

test('--by-line counts the lines of a template', async () => {
  const content = '<xsl:for-each select="*/r">\n<xsl:value-of select="count(*)"/></xsl:for-each>';
  const here = workspace({ 'a.xsl': wrapper('a', { content }), 'in.xml': '<t><r/><r/><r/></t>' });
  expect((await here.run('a.xsl in.xml --profile --by-line')).stderr).toMatch(/line 3 +1 .*\n +line 4 +3 .*a\.xsl:4/);
});

test('--error-format json gives an object on each line', async () => {
  const here = workspace({ 'f.xsl': FAILING, 'in.xml': '<x/>' });
  const { code, stderr } = await here.run('f.xsl in.xml -p marc=1 --error-format json');
  expect(stderr.trim().split('\n').map(JSON.parse)).toMatchObject([
    { severity: 'warning', file: 'f.xsl' },
    { severity: 'message', message: 'no' },
    { severity: 'error', code: 'TERMINATED', file: 'f.xsl', line: 3 },
  ]);
  expect(code).toBe(10);
});
