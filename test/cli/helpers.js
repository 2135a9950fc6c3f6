import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { listing, makeFolder } from '../library/cache/folder.js';

export { COPY, sheet, textSheet, valueSheet, XSL, xmlSheet } from '../library/helpers.js';
export { startOrigin } from '../library/remote/origin.js';
export { lacks } from '../programs.js';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const XSLTKIT = [process.execPath, inProject('bin/xsltkit.cjs')];
export const DROP_IN = [process.execPath, inProject('bin/xsltkit-xsltproc.cjs')];

/** A working folder with these files, and a cache of its own. Arguments are a list, or text to split at spaces. */
export function workspace(files = {}) {
  const path = makeFolder(files);
  const cache = makeFolder();

  function start(args, { command = XSLTKIT, input, env } = {}) {
    const all = [...command, ...(typeof args === 'string' ? args.split(' ').filter(Boolean) : args)];
    const child = spawn(all[0], all.slice(1), {
      cwd: path(),
      env: { ...process.env, XDG_CACHE_HOME: cache(), ...env },
    });
    onTestFinished(() => child.kill('SIGKILL'));
    const chunks = [];
    const running = { child, stderr: '' };
    child.stdout.on('data', (chunk) => chunks.push(chunk));
    child.stderr.setEncoding('utf8').on('data', (text) => {
      running.stderr += text;
    });
    child.stdin.on('error', () => {});
    if (input !== null) child.stdin.end(input);
    running.ended = once(child, 'close').then(([code]) => {
      const bytes = Buffer.concat(chunks);
      return { code, bytes, stdout: bytes.toString(), stderr: running.stderr };
    });
    return running;
  }

  return {
    path,
    cache,
    start,
    run: (args, options) => start(args, options).ended,
    read: (name) => readFileSync(path(name), 'utf8'),
    write: (name, content) => writeFileSync(path(name), content),
    list: (name) => listing(path(name)),
  };
}

export const success = (stdout) => ({ code: 0, stdout, stderr: '' });
export const failure = (code, pattern) => ({ code, stderr: expect.stringMatching(pattern) });
