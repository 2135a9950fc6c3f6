import * as fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BlobStore } from '../../../library/cache/blob-store.js';
import { clearCacheFolder, listCacheFolder } from '../../../library/cache/cache-folder.js';
import { compiledStore } from '../../../library/cache/compiled-store.js';
import { withFileLock } from '../../../library/cache/file-lock.js';
import { AtomicFile } from '../../../library/files/atomic-file.js';
import { memoryStore } from '../../../library/remote/memory-store.js';
import { listing, makeFolder } from './folder.js';

const modeOf = (path) => fs.statSync(path).mode & 0o777;

describe('the blob store', () => {
  function storeWithEntry() {
    const store = new BlobStore(makeFolder()('blobs'));
    store.put('key', Buffer.from('some content'));
    return store;
  }

  test('is private to the user', () => {
    const store = storeWithEntry();
    expect(String(store.get('key'))).toBe('some content');
    expect([modeOf(store.folder), modeOf(store.pathOf('key'))]).toEqual([0o700, 0o600]);
    fs.chmodSync(store.pathOf('key'), 0o666);
    expect(store.get('key')).toBeUndefined();
  });

  test.skipIf(process.getuid?.() !== 0)("takes root's entries, and no other user's (needs root)", () => {
    const store = storeWithEntry();
    const user = vi.spyOn(process, 'getuid').mockReturnValue(1000);
    onTestFinished(() => user.mockRestore());
    expect(String(store.get('key'))).toBe('some content');
    fs.chownSync(store.pathOf('key'), 1001, 1001);
    expect(store.get('key')).toBeUndefined();
  });

  test('bounds the number of small entries, when each comes from another process', () => {
    const path = makeFolder();
    for (let index = 0; index < 4095; index++) fs.writeFileSync(path(`${`${index}`.padStart(16, '0')}.entry`), '');
    const counts = ['a', 'b'].map((key) => {
      new BlobStore(path()).put(key, Buffer.from('x'));
      return fs.readdirSync(path()).length;
    });
    expect(counts).toEqual([4096, 3968]);
  });

  test('ignores an entry that is cut short, or has any byte changed', () => {
    const store = storeWithEntry();
    const good = fs.readFileSync(store.pathOf('key'));
    for (let at = 0; at < good.length; at++) {
      for (const damaged of [good.subarray(0, at), good.with(at, good[at] ^ 1)]) {
        fs.writeFileSync(store.pathOf('key'), damaged);
        expect(store.get('key')).toBeUndefined();
      }
    }
  });

  test('drops the least recently used entries when it is full', () => {
    const store = new BlobStore(makeFolder()(), 2500);
    for (const [index, key] of ['a', 'b', 'c'].entries()) {
      store.put(key, Buffer.alloc(1000));
      fs.utimesSync(store.pathOf(key), index, index);
    }
    expect(store.keys().sort()).toEqual(['b', 'c']);
  });

  test('does without a folder that cannot be made', () => {
    const store = new BlobStore(makeFolder({ file: '' })('file/blobs'));
    store.put('key', Buffer.from('x'));
    expect(store.get('key')).toBeUndefined();
  });

  test('clearing leaves files that are not its own', async () => {
    const path = makeFolder({ 'compiled/notes.txt': '' });
    compiledStore(path()).put('key', Buffer.from('x'));
    expect(await listCacheFolder(path())).toMatchObject({ remote: [], compiled: { count: 1 } });
    expect(clearCacheFolder(path())).toBe(1);
    expect(listing(path())).toEqual(['compiled', 'compiled/notes.txt']);
  });
});

test('the memory store keeps the most recently used entries that fit', async () => {
  const store = memoryStore(250);
  await store.put('a', Buffer.alloc(100));
  await store.put('b', Buffer.alloc(100));
  store.get('a');
  await store.put('c', Buffer.alloc(100));
  expect(store.keys().sort()).toEqual(['a', 'c']);
});

test('a lock that its holder no longer renews is taken over', async () => {
  const path = makeFolder({ lock: `${process.pid}` });
  fs.utimesSync(path('lock'), 0, 0);
  expect(await withFileLock(path('lock'), async () => 'done')).toBe('done');
  expect(listing(path())).toEqual([]);
});

describe('an atomic file', () => {
  test('replaces the file behind a link only on commit, and keeps its mode', () => {
    const path = makeFolder({ real: 'old' });
    fs.chmodSync(path('real'), 0o640);
    fs.symlinkSync('real', path('link'));
    const file = new AtomicFile(path('link'));
    file.write(Buffer.from('new'));
    file.prepare();
    expect(fs.readFileSync(path('real'), 'utf8')).toBe('old');
    file.commit();
    expect(fs.readFileSync(path('real'), 'utf8')).toBe('new');
    expect([fs.readlinkSync(path('link')), modeOf(path('real'))]).toEqual(['real', 0o640]);
    expect(listing(path())).toEqual(['link', 'real']);
  });

  test('leaves no file or folder when it is aborted', () => {
    const path = makeFolder();
    const file = new AtomicFile(path('a/b/out'));
    file.write(Buffer.alloc(5e6));
    expect(listing(path())).toHaveLength(3);
    file.abort();
    expect(listing(path())).toEqual([]);
  });

  test('does not replace a folder', () => {
    expect(() => new AtomicFile(makeFolder()())).toThrow(/it is a folder/);
  });
});
