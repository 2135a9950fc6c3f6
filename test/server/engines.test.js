import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { rule, sheet, TEXT, value } from '../library/backends/support.js';
import { expectProblem, folderOf, service } from './helpers.js';

let api;
let folder;
beforeAll(async () => {
  folder = folderOf({
    'link.xsl': sheet(TEXT + rule(value("document('own.xml')") + value('document(/a/@href)')), '1.0'),
    'own.xml': '<o>own</o>',
    'start.xsl': sheet(`${TEXT}<xsl:param name="path" static="yes" select="1"/>
      <xsl:template name="xsl:initial-template"><xsl:value-of _select="{$path}"/></xsl:template>
      <xsl:template name="main">main</xsl:template><xsl:template match="a" mode="m">mode</xsl:template>`),
  });
  api = await service({ stylesheets: folder });
});

test.each(['native', 'saxon', 'xslt-processor'])(
  'engine=%s reaches side files and no local ones',
  async (engine) => {
    const linking = (href) =>
      api.json({ stylesheetName: 'link', engine, source: `<a href="${href}"/>`, files: { 'b.xml': '<b>sent</b>' } });
    expect((await linking('b.xml')).text).toBe('ownsent');
    expectProblem(await linking(pathToFileURL(join(folder, 'own.xml'))), 403, 'ACCESS_DENIED', /local file/);
  },
  60_000,
);

test('a request chooses the version, and an error has its standard code', async () => {
  const body = { stylesheet: sheet(TEXT + rule(value('a/i')), '2.0'), source: '<a><i>1</i><i>2</i></a>' };
  expect((await api.json(body)).text).toBe('1 2');
  expect((await api.json({ ...body, xsltVersion: '1.0' })).text).toBe('1');
  const { json } = await api.json({ ...body, stylesheet: sheet(rule(value('count(//i) idiv 0'))) });
  expect(json).toMatchObject({ status: 422, code: 'TRANSFORM_FAILED', standardCode: 'FOAR0001' });
});

test('a request says where to start, and gives static parameters that are not code', async () => {
  const start = (fields) => api.json({ stylesheetName: 'start', ...fields });
  expect((await start({})).text).toBe('1');
  expect((await start({ initialTemplate: 'main' })).text).toBe('main');
  expect((await start({ initialMode: 'm', source: '<a/>' })).text).toBe('mode');
  expect((await start({ params: { path: '1 + 2' } })).text).toBe('3');
  expectProblem(await start({ params: { path: 'string(1)' } }), 403, 'ACCESS_DENIED', /shadow attribute/);
  expect((await api.json({ stylesheetName: 'link' })).json).toMatchObject({
    status: 400,
    detail: 'there is no document',
  });
}, 60_000);
