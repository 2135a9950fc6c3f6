import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

/** What the built library prints in a process of its own. `npm run check:install` tries the other ways to load it. */
function printed(script) {
  const program = `const xsltkit = require('xsltkit'); (async () => console.log(JSON.stringify(await (${script})())))()`;
  const options = { cwd: PROJECT, encoding: 'utf8' };
  return JSON.parse(execFileSync(process.execPath, ['--no-experimental-require-module', '-e', program], options));
}

test('import and require give the same objects', () => {
  expect(printed(`async () => (await import('xsltkit')).XsltError === xsltkit.XsltError`)).toBe(true);
});

test('a package is loaded only when a document needs it', () => {
  const [before, text, after] = printed(`async () => {
    const packages = () => Object.keys(require.cache).filter((path) => /vendor|node_modules/.test(path.slice(process.cwd().length)));
    await xsltkit.query('<a/>', '/a');
    const before = packages();
    const bytes = Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>\\x80</a>', 'latin1');
    return [before, await xsltkit.query({ bytes }, 'string(a)'), packages()];
  }`);
  expect([before, text, after]).toEqual([[], '€', [expect.stringMatching(/iconv-lite\.cjs$/)]]);
});

test('the stack of an INTERNAL error names the sources, from where the fault arose', () => {
  const { code, stack } = printed(`() => {
    const source = { get bytes() { throw new TypeError('planted'); } };
    return xsltkit.query(source, '/').catch(({ code, stack }) => ({ code, stack }));
  }`);
  expect(code).toBe('INTERNAL');
  expect(stack).toMatch(/^XsltError: planted\n +at get bytes .*\n +at \w+ \(.+\.ts:\d+:\d+\)\n/);
  expect(stack).not.toMatch(/\.cjs:/);
});
