// Runs each folder of test/cases. docs/contributing/development.md describes the files in one.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { canonicalForm, decodeResult } from '../../scripts/conformance/compare.ts';
import { lacks } from '../programs.js';
import { load } from './helpers.js';

const lacksXsltproc = lacks('xsltproc');

const CASES = fileURLToPath(new URL('../cases', import.meta.url));

describe.each(readdirSync(CASES))('%s', (name) => {
  const file = (path) => join(CASES, name, path);
  const settings = JSON.parse(readFileSync(file('case.json'), 'utf8'));
  const { about, compare = 'xml', parameters = {}, messages = [], warnings, starts = '', holds = '' } = settings;
  const form = (text) =>
    compare === 'markup' ? text.replace(/^<\?xml .*?\?>/, '').trim() : canonicalForm(text, compare);
  const expected = form(decodeResult(readFileSync(file('expected.out'))));

  test(about, async () => {
    const reported = { message: [], warning: [] };
    const onMessage = ({ kind, text }) => reported[kind].push(text);
    const processor = await load({ file: file('style.xsl') }, { onMessage });
    for (const [parameter, value] of Object.entries(parameters)) processor.setParameter('', parameter, value);
    const bytes = await processor.transformToBytes({ file: file('source.xml') });
    const result = decodeResult(bytes);
    expect(form(result)).toEqual(expected);
    expect(result.slice(0, starts.length)).toBe(starts);
    expect(result).toContain(holds);
    expect(reported.message).toEqual(messages);
    if (warnings) expect(reported.warning).not.toEqual([]);
    else expect(reported.warning).toEqual([]);
    // A run leaves nothing behind in the compiled stylesheet.
    expect(await processor.transformToBytes({ file: file('source.xml') })).toEqual(bytes);
  });

  if (settings.xsltprocDiffers !== undefined) return;
  test.skipIf(lacksXsltproc)('xsltproc confirms the expected result', () => {
    const flags = Object.entries(parameters).flatMap((pair) => ['--stringparam', ...pair]);
    const result = execFileSync('xsltproc', ['--nonet', ...flags, file('style.xsl'), file('source.xml')], {
      stdio: 'pipe',
    });
    expect(form(decodeResult(result))).toEqual(expected);
  });
});
