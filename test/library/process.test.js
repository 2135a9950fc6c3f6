import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { BlobStore } from '../../library/cache/blob-store.js';
import { listing, makeFolder, textSheet } from './helpers.js';

/** The built library, copied to where no package can be found. */
const built = mkdtempSync(join(tmpdir(), 'xsltkit-built-'));
const MEGABYTE = 1 << 20;

beforeAll(async () => {
  for (const part of ['index.js', 'lib']) cpSync(join('dist', part), join(built, part), { recursive: true });
  const entryPoints = ['library/cache/blob-store.ts'];
  await build({ entryPoints, outfile: join(built, 'store.cjs'), bundle: true, platform: 'node' });
  writeFileSync(join(built, 'package.json'), '{"type":"module"}');
});
afterAll(() => rmSync(built, { recursive: true }));

function runScript(body, { blocks = 'unlimited', values = {} } = {}) {
  const script = join(built, 'script.js');
  const imports = "import { XSLTProcessor } from './index.js'; import { BlobStore } from './store.cjs';";
  writeFileSync(script, `${imports} const values = ${JSON.stringify(values)}; ${body}`);
  return spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$0" "$1"`, process.execPath, script], { encoding: 'utf8' });
}

test('a 1.0 transform loads no package, and none of the heavy modules of Node', () => {
  const path = makeFolder({ 'a.xsl': textSheet('<xsl:value-of select="."/>'), 'a.xml': '<r>done</r>' });
  const { stdout, stderr } = runScript(
    `const processor = new XSLTProcessor();
     await processor.importStylesheet({ file: values.stylesheet });
     const result = await processor.transformToXML({ file: values.source });
     const heavy = process.moduleLoadList.filter((name) => /^NativeModule (crypto|https?|zlib|dns|tls|child_process)$/.test(name));
     console.log(result, heavy);`,
    { values: { stylesheet: path('a.xsl'), source: path('a.xml') } },
  );
  expect(stderr + stdout).toBe('done []\n');
});

describe.skipIf(process.platform === 'win32')('in the middle of a write', () => {
  const large = `<xsl:for-each select="//a">${'x'.repeat(MEGABYTE / 8)}</xsl:for-each>`;
  const side = (text) => `<exsl:document href="side" method="text">${text}</exsl:document>`;
  const visible = (folder) => listing(folder).filter((name) => !name.startsWith('.'));

  function writeResults(body, eighths, blocks) {
    const path = makeFolder({ main: 'old', side: 'old' });
    const run = runScript(
      `const processor = new XSLTProcessor({ onMessage: () => process.kill(process.pid, 'SIGKILL') });
       await processor.importStylesheet(values.stylesheet);
       await processor.transformToURI(values.source, values.out).catch((error) => console.log(error.code));`,
      {
        blocks,
        values: { stylesheet: textSheet(body), source: `<r>${'<a/>'.repeat(eighths)}</r>`, out: path('main') },
      },
    );
    return { ...run, path, contents: ['main', 'side'].map((name) => readFileSync(path(name), 'utf8').slice(0, 9)) };
  }

  test('a kill leaves the outputs as they were', () => {
    const { signal, contents, path } = writeResults(`${side('new')}${large}<xsl:message/>`, 80);
    expect([signal, contents, visible(path())]).toEqual(['SIGKILL', ['old', 'old'], ['main', 'side']]);
    expect(listing(path()), 'the kill came after bytes had reached the disk').toHaveLength(3);
  });

  test.each([
    ['a streamed result', side('new') + large, 80],
    ['a result that waited in memory', side('new') + large, 16],
    ['a secondary result', `new${side(large)}`, 16],
  ])('running out of room for %s changes nothing', (_what, body, eighths) => {
    const { stdout, contents, path } = writeResults(body, eighths, 1000);
    expect([stdout, contents, listing(path())]).toEqual(['WRITE_FAILED\n', ['old', 'old'], ['main', 'side']]);
  });

  function storeWithEntry() {
    const store = new BlobStore(makeFolder()());
    store.put('key', Buffer.from('old'));
    return store;
  }

  test('running out of room leaves a cache entry as it was', () => {
    const store = storeWithEntry();
    const { status } = runScript("new BlobStore(values.folder).put('key', Buffer.alloc(4e6));", {
      blocks: 1000,
      values: store,
    });
    expect([status, String(store.get('key')), listing(store.folder).length]).toEqual([0, 'old', 1]);
  });

  test('a kill leaves a cache entry as it was', () => {
    const store = storeWithEntry();
    const { signal } = runScript(
      `import fs from 'node:fs';
       import { syncBuiltinESMExports } from 'node:module';
       const { writeSync } = fs;
       fs.writeSync = (descriptor, bytes) => {
         writeSync(descriptor, bytes, 0, bytes.length >> 1);
         process.kill(process.pid, 'SIGKILL');
       };
       syncBuiltinESMExports();
       new BlobStore(values.folder).put('key', Buffer.alloc(4e6));`,
      { values: store },
    );
    expect([signal, String(store.get('key')), store.keys()]).toEqual(['SIGKILL', 'old', ['key']]);
  });
});
