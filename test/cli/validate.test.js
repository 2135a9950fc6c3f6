import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failure, inProject, workspace } from './helpers.js';

const NAMES = ['invoice.xml', 'faulty.xml', 'invoice.xsd', 'rules.sch', 'view.xsl'];
const FILES = Object.fromEntries(NAMES.map((name) => [name, readFileSync(inProject(`samples/invoice/${name}`))]));
const SCHEMAS = '--schema invoice.xsd --schema rules.sch';

test('findings are listed with their lines, and an invalid document gives 12', async () => {
  const { code, stdout } = await workspace(FILES).run(`validate ${SCHEMAS} *.xml`);
  expect(code).toBe(12);
  expect(stdout).toContain(
    'faulty.xml:18:5: error: The amount is 13.20, but quantity times price is 12.30. [SUM-1]\n  18 |',
  );
  expect(stdout).toContain('faulty.xml: invalid (2 errors, 1 warning)\ninvoice.xml: valid\n');
});

test('a report tells an invalid document from one that could not be checked', async () => {
  const { run, read } = workspace({ ...FILES, 'a&b.xml': '<a>' });
  expect(await run(`validate ${SCHEMAS} *.xml --to junit -o out`)).toMatchObject(failure(6, /XML_MALFORMED/));
  expect(read('out')).toMatch(/tests="3" failures="1" errors="1".*name="a&amp;b.xml"/s);
  expect(await run(`validate ${SCHEMAS} invoice.xml -o rules.sch`)).toMatchObject(failure(3, /would replace/));
  const { stdout } = await run(`validate ${SCHEMAS} --to json -`, { input: FILES['invoice.xml'] });
  expect(JSON.parse(stdout)).toMatchObject([{ valid: true, findings: [] }]);
});

test('a transformation of an invalid document leaves the earlier result', async () => {
  const { run, read } = workspace(FILES);
  expect((await run(`view.xsl invoice.xml ${SCHEMAS} -o out`)).code).toBe(0);
  expect(await run(`view.xsl faulty.xml ${SCHEMAS} -o out`)).toMatchObject(failure(12, /SUM-1.*SUM-2/s));
  expect(read('out')).toContain('Invoice 2031-0417');
});
