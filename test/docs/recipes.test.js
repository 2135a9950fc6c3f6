// Runs each example of docs/recipes.md, and compares what it prints with the block that follows it.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inProject, lacks, workspace } from '../cli/helpers.js';
import { tokensOf } from './markdown.js';

const blocks = tokensOf('docs/recipes.md', 'code');
const examples = blocks.flatMap(({ lang, text }, index) =>
  lang === 'text' ? [] : { lang, text, shown: blocks[index + 1]?.lang === 'text' ? blocks[index + 1].text : '' },
);
const COMMANDS = { sh: ['bash', '-ec'], js: [process.execPath, '--input-type=module', '-e'] };

test.skipIf(lacks('bash')).each(examples)('recipe %# prints what the page shows', async ({ lang, text, shown }) => {
  const clone = workspace();
  cpSync(inProject('samples'), clone.path('samples'), { recursive: true });
  mkdirSync(clone.path('node_modules'));
  symlinkSync(inProject(''), clone.path('node_modules/xsltkit'));
  const script = text.replaceAll('npx xsltkit', '"$NODE" node_modules/xsltkit/bin/xsltkit.cjs');
  const { code, stdout, stderr } = await clone.run([script], {
    command: COMMANDS[lang],
    env: { NODE: process.execPath },
  });
  expect({ code, stdout: stdout.replaceAll('\r', '').trim() }, stderr).toEqual({ code: 0, stdout: shown });
});
