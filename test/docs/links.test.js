import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { inProject } from '../cli/helpers.js';
import { anchorsOf, tokensOf } from './markdown.js';

const DOCS = readdirSync(inProject('docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll('\\', '/')}`);

// npm adds these three to `files`. It is not asked itself, because `npm pack` builds dist/ anew under the other tests.
const PACKED = ['package.json', 'README.md', 'LICENSE', ...JSON.parse(readFileSync(inProject('package.json'))).files];

function linksOf(page) {
  const relative = tokensOf(page, 'link', 'image').filter(({ href }) => !URL.canParse(href));
  return relative.map(({ href }) => {
    const [path, anchor] = href.split('#').map(decodeURIComponent);
    return { href, file: path === '' ? page : posix.join(posix.dirname(page), path), anchor };
  });
}

function faultOf({ file, anchor }) {
  if (!existsSync(inProject(file))) return 'there is no such file';
  if (!PACKED.some((entry) => file === entry || file.startsWith(`${entry}/`))) return 'the file is not in the package';
  if (anchor !== undefined && !anchorsOf(file).includes(anchor)) return 'there is no such heading';
}

test.each(['README.md', 'NOTICE.md', ...DOCS])('the links of %s work in the installed package', (page) => {
  expect(linksOf(page).flatMap((link) => (faultOf(link) ? `${link.href}: ${faultOf(link)}` : []))).toEqual([]);
});

test('the README links to every page', () => {
  const linked = linksOf('README.md').map(({ file }) => file);
  expect(DOCS.filter((page) => !linked.includes(page))).toEqual([]);
});
