// The pool's threads run the built package.
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { DOMParser } from '@xmldom/xmldom';
import { afterAll, expect, test } from 'vitest';
import { inProject, success, workspace } from '../cli/helpers.js';
import { makeFolder } from '../library/cache/folder.js';
import { ENDLESS, FAILING, wrapper } from '../library/steps.js';

const { createPool, transform, XsltError } = createRequire(import.meta.url)('../../dist/lib/index.cjs');
const pool = createPool({ threads: 1 });
afterAll(() => pool.close());

test('a pool gives the results of the library, for every form of source', async () => {
  const file = makeFolder({ 'in.xml': '<x>é</x>' })('in.xml');
  const steps = [wrapper('a', { content: '<xsl:message>hello</xsl:message>' }), wrapper('b')];
  const sources = () => [
    '<x/>',
    { file },
    pathToFileURL(file),
    createReadStream(file),
    new DOMParser().parseFromString('<x a="1"/>', 'text/xml'),
    { object: { x: new Date(0) } },
  ];
  const options = { params: { mark: pathToFileURL(file) }, documents: true };
  const resultsOf = (call) => Promise.all(sources().map((source) => call(steps, source, options)));
  expect(await resultsOf(pool.transform)).toEqual(await resultsOf(transform));
  expect(await pool.query({ file }, '/x')).toEqual(['é']);
});

test('a pool gives the errors and messages of the library', async () => {
  const heard = [];
  const [ours, theirs] = await Promise.all(
    [pool.transform, transform].map((call) =>
      call(FAILING, '<x/>', { onMessage: ({ text }) => heard.push(text) }).catch((error) => error),
    ),
  );
  expect(ours).toBeInstanceOf(XsltError);
  expect({ ...ours, message: ours.message }).toEqual({ ...theirs, message: theirs.message });
  expect(heard).toEqual(['no', 'no']);
  for (const options of [{ misspelt: 1 }, { functions: {} }, 7]) {
    await expect(pool.transform(FAILING, '<x/>', options)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  }
});

test('a pool validates, also before a chain', async () => {
  const schema = `<schema xmlns="http://purl.oclc.org/dsdl/schematron">
    <pattern><rule context="x"><assert test="@n">no number</assert></rule></pattern></schema>`;
  expect(await pool.validate([schema], '<x/>')).toMatchObject({ valid: false, findings: [{ text: 'no number' }] });
  const chain = (source) => pool.transform([wrapper('a'), wrapper('b')], source, { schema });
  expect((await chain('<x n="1"/>')).text).toBe('<b m="-"><a m="-"><x n="1"/></a></b>');
  await expect(chain('<x/>')).rejects.toMatchObject({ findings: [{ text: 'no number' }] });
});

test('a signal cancels a running transformation, and the pool goes on', async () => {
  const running = pool.transform(ENDLESS, '<x/>', { signal: AbortSignal.timeout(300) });
  const next = pool.transform(wrapper('a'), '<x/>');
  await expect(running).rejects.toMatchObject({ code: 'ABORTED' });
  expect((await next).text).toBe('<a m="-"><x/></a>');
});

test('close waits for the calls under way, and refuses later ones', async () => {
  const own = createPool({ threads: 1 });
  const [count] = await Promise.all([own.query('<x/>', 'count(x)'), own.close()]);
  expect(count).toBe(1);
  await expect(own.query('<x/>', '1')).rejects.toThrow('the pool is closed');
});

test('an idle pool lets the process end', async () => {
  const script = `import { createPool } from '${pathToFileURL(inProject('dist/index.js'))}';
    createPool({ threads: 1 });
    console.log(await createPool({ threads: 2 }).query('<x>1</x>', 'string(x)'));`;
  const command = [process.execPath, '--input-type=module', '-e'];
  expect(await workspace().run([script], { command })).toMatchObject(success('1\n'));
});
