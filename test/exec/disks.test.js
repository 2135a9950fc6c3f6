// These mount small file systems, in a namespace of their own.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { failure, success, textSheet, valueSheet, workspace, XSLTKIT } from '../cli/helpers.js';

const cannotMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', '/tmp']).status !== 0;

const FILES = {
  'text.xsl': valueSheet('.'),
  'a.xml': '<r>a</r>',
  'big.xml': `<r>${'<i/>'.repeat(42)}${'x'.repeat(1_000_000)}</r>`,
  'many.xsl': textSheet('<xsl:for-each select="r/i"><xsl:value-of select=".."/></xsl:for-each>'),
};

/** Runs a script under `exec`, with a temporary folder and a folder `out` of these sizes. */
function onSmallDisks(temporary, out, script) {
  const mounts = `mkdir tmp out; mount -t tmpfs -o size=${temporary} none tmp; mount -t tmpfs -o size=${out} none out`;
  const line = ['-rm', 'sh', '-ec', `${mounts}; TMPDIR=$PWD/tmp exec "$@"`, '-', ...XSLTKIT];
  return workspace(FILES).run([...line, 'exec', '--summary', 'sh', '-c', script], { command: ['unshare'] });
}

describe.skipIf(cannotMount)('with little room in the temporary folder', () => {
  test('a large result is whole, or the call fails', async () => {
    const script = 'xsltproc many.xsl big.xml >out/result && wc -c <out/result';
    expect(await onSmallDisks('20m', '60m', script)).toMatchObject({ code: 0, stdout: '42000000\n' });
    expect(await onSmallDisks('20m', '25m', script)).toMatchObject({ ...failure(11, /No space left/), stdout: '' });
  });

  test('a reader that leaves is still no fault', async () => {
    const script = '{ xsltproc many.xsl big.xml; echo "$?" >out/code; } | head -c 20000000 | wc -c; cat out/code';
    expect((await onSmallDisks('20m', '1m', script)).stdout).toBe('20000000\n0\n');
  });

  test('calls work while it is full, and are served again afterwards', async () => {
    const script = `cat big.xml big.xml >tmp/filler 2>/dev/null
      xsltproc text.xsl a.xml; xsltproc text.xsl - <big.xml | wc -c
      rm tmp/filler; xsltproc text.xsl a.xml`;
    expect(await onSmallDisks('1m', '1m', script)).toMatchObject({
      ...success('a1000000\na'),
      stderr: 'xsltkit exec: 1 of 3 calls of xsltproc went to a warm engine\n',
    });
  });

  test('standard input may be larger than the room', async () => {
    expect((await onSmallDisks('500k', '1m', 'xsltproc text.xsl - <big.xml | wc -c')).stdout).toBe('1000000\n');
  });
});
