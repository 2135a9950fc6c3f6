import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { differences, readResults } from '../../../scripts/parity/compare.js';

function results(files) {
  const folder = mkdtempSync(join(tmpdir(), 'xsltkit-parity-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return readResults(folder);
}

test('generated ids may be spelled differently, but must link the same things across files', () => {
  const theirs = results({ a: 'id1 id2', b: '#id2' });
  expect(differences(theirs, results({ a: 'id7x id3', b: '#id3' }))).toEqual([]);
  expect(differences(theirs, results({ a: 'id7x id3', b: '#id7x' }))).toEqual([expect.stringContaining('b differs')]);
});

test('a missing file, an extra file and one different byte are each reported', () => {
  const theirs = results({ a: 'x', c: Buffer.of(10, 0xe9) });
  const ours = results({ b: 'x', c: Buffer.of(10, 0xe8) });
  expect(differences(theirs, ours)).toEqual([
    'only xsltproc wrote a',
    expect.stringContaining('c differs in line 2'),
    'only xsltkit wrote b',
  ]);
});
