// Runs the commands of docs/tutorial.md in order, and compares what they print with the block that follows them.
// No Docker engine is used: docker-stand-in.js checks the container step's flags, mounts and entry point and runs its
// command on this machine. The image itself is built and run only by scripts/service/check-image.
import { chmodSync, cpSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/service/processes.js';
import { inProject, lacks, success, workspace } from '../cli/helpers.js';
import { makeFolder } from '../library/cache/folder.js';
import { tokensOf } from './markdown.js';

const PROGRAMS = {
  xsltkit: '#!/bin/sh\nexec "$NODE" "$PROJECT/bin/xsltkit.cjs" "$@"\n',
  docker: '#!/bin/sh\nexec "$NODE" "$PROJECT/test/docs/docker-stand-in.js" "$@"\n',
  // Outside a clone, the real npx would look for xsltkit in the registry.
  npx: '#!/bin/sh\nexec "$@"\n',
};

test.skipIf(lacks('bash') || lacks('curl'))('the commands of the tutorial do what it says', async () => {
  const clone = workspace();
  for (const name of ['samples', 'Dockerfile']) cpSync(inProject(name), clone.path(name), { recursive: true });
  const programs = makeFolder(PROGRAMS);
  for (const name of Object.keys(PROGRAMS)) chmodSync(programs(name), 0o755);
  const port = await freePort();
  const env = {
    PATH: programs() + delimiter + process.env.PATH,
    NODE: process.execPath,
    PROJECT: inProject(''),
    STAND_IN_IMAGES: makeFolder()(),
    XSLTKIT_PORT: `${port}`,
    no_proxy: '*',
  };
  const start = (script) => clone.start([script], { command: ['bash', '-ec'], env });

  const blocks = tokensOf('docs/tutorial.md', 'code');
  const compared = [];
  for (const [index, { lang, text }] of blocks.entries()) {
    if (lang !== 'sh') continue;
    if (text.startsWith('npx xsltkit serve')) {
      const service = start(`exec ${text}`);
      let log = '';
      service.child.stdout.on('data', (chunk) => {
        log += chunk;
      });
      await expect.poll(() => log + service.stderr).toContain('listening on');
      continue;
    }
    const { code, stdout, stderr } = await start(text.replaceAll('localhost:8080', `127.0.0.1:${port}`)).ended;
    const shown = blocks[index + 1]?.lang === 'html' ? blocks[index + 1] : undefined;
    expect({ code, stdout: stdout.trim(), stderr }, text).toEqual(success(shown?.text ?? ''));
    if (shown) compared.push(shown);
  }

  expect(compared).toEqual(blocks.filter(({ lang }) => lang !== 'sh'));
  expect(clone.read('feed.html')).toContain('<title>The Tide Table · example.org</title>');
  expect(clone.read('headlines.html')).toContain('<li>');
});
