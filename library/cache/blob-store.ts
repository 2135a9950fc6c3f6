import {
  closeSync,
  fstatSync,
  futimesSync,
  mkdirSync,
  openSync,
  readdirSync,
  readvSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { quietly } from '../base/system-error.js';
import { removeAbandoned, temporaryPath } from '../files/temporary-files.js';

/** The file format and its version. Then come the key's length, the checksum, the key and the content. */
const SIGNATURE = 'xsltkit1';
const HEAD_BYTES = 16;
const ENTRY_NAME = /^[0-9a-f]{16}\.entry$/;
const DEFAULT_BYTES = 256 * 1024 * 1024;
const MAXIMUM_ENTRIES = 4096;
const ROOM_MILLISECONDS = 1000;
/** A full folder is trimmed by this many entries more than it must be, so that not every write has to list it. */
const SPARE_ENTRIES = 128;
const TOUCH_AFTER = 60 * 60_000;

/** Finds damage, not forgery: the folder's owner and mode guard against that. */
function checksum(parts: readonly Uint8Array[]): number {
  const { crc32 } = process.getBuiltinModule('node:zlib');
  return parts.reduce((sum, part) => (part.length === 0 ? sum : crc32(part, sum)), 0);
}

function writeNewFile(path: string, parts: readonly Uint8Array[]): void {
  const descriptor = openSync(path, 'wx', 0o600);
  try {
    for (const part of parts) writeFileSync(descriptor, part);
  } finally {
    closeSync(descriptor);
  }
}

function hashOf(text: string, seed: number): string {
  let hash = seed;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Root could change the program itself. Its entries serve any user who may read them, as in a container's image. */
function isTrusted({ uid, mode }: Stats): boolean {
  return process.getuid === undefined || ((uid === 0 || uid === process.getuid()) && (mode & 0o022) === 0);
}

/**
 * Bytes by key, in a folder that only the user can read. An entry that is damaged, or that another user could have
 * written, is not there. A cache must not fail a run, so a write that cannot be made is dropped.
 */
export class BlobStore {
  /** What the folder can take before it must be looked at again. It is soon forgotten, since others write there too. */
  private room = { bytes: 0, entries: 0, until: 0 };

  constructor(
    readonly folder: string,
    private readonly maximumBytes = DEFAULT_BYTES,
  ) {}

  /** The bytes start at a multiple of eight in memory. */
  get(key: string): Uint8Array | undefined {
    const entry = this.read(this.pathOf(key), -Buffer.byteLength(key) & 7);
    return entry?.key === key ? entry.bytes : undefined;
  }

  /** Stores the parts as one run of bytes, and returns whether it could. */
  put(key: string, ...parts: Uint8Array[]): boolean {
    const content = [Buffer.from(key), ...parts];
    const size = content.reduce((sum, { length }) => sum + length, HEAD_BYTES);
    if (size > this.maximumBytes) return false;
    const head = Buffer.alloc(HEAD_BYTES, SIGNATURE);
    head.writeUInt32LE(content[0].length, 8);
    head.writeUInt32LE(checksum(content), 12);
    const temporary = temporaryPath(this.folder);
    try {
      this.makeFolder();
      writeNewFile(temporary, [head, ...content]);
      renameSync(temporary, this.pathOf(key));
    } catch {
      quietly(() => unlinkSync(temporary));
      return false;
    }
    quietly(() => this.keepBounds(size));
    return true;
  }

  delete(key: string): void {
    quietly(() => unlinkSync(this.pathOf(key)));
  }

  keys(): string[] {
    return this.files().flatMap(({ path }) => this.read(path)?.key ?? []);
  }

  usage(): { count: number; bytes: number } {
    const files = this.files();
    return { count: files.length, bytes: files.reduce((sum, { size }) => sum + size, 0) };
  }

  /** Removes its own files and no others, and returns how many. */
  clear(): number {
    const files = this.files();
    for (const { path } of files) rmSync(path, { force: true });
    removeAbandoned(this.folder);
    return files.length;
  }

  makeFolder(): void {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
  }

  /** Keys that share a name only displace each other, since an entry holds its key. */
  pathOf(key: string): string {
    return join(this.folder, `${hashOf(key, 0x811c9dc5)}${hashOf(key, 0x5bd1e995)}.entry`);
  }

  private read(path: string, shift = 0): { key: string; bytes: Uint8Array } | undefined {
    const descriptor = quietly(() => openSync(path, 'r'));
    if (descriptor === undefined) return undefined;
    try {
      const status = fstatSync(descriptor);
      if (!isTrusted(status)) return undefined;
      const file = Buffer.allocUnsafeSlow(shift + status.size).subarray(shift);
      if (readvSync(descriptor, [file]) !== file.length) return undefined;
      if (file.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE) return undefined;
      if (file.readUInt32LE(12) !== checksum([file.subarray(HEAD_BYTES)])) return undefined;
      if (Date.now() - status.mtimeMs > TOUCH_AFTER) quietly(() => futimesSync(descriptor, new Date(), new Date()));
      const keyEnd = HEAD_BYTES + file.readUInt32LE(8);
      return { key: file.toString('utf8', HEAD_BYTES, keyEnd), bytes: file.subarray(keyEnd) };
    } catch {
      return undefined;
    } finally {
      closeSync(descriptor);
    }
  }

  private names(): string[] {
    return (quietly(() => readdirSync(this.folder)) ?? []).filter((name) => ENTRY_NAME.test(name));
  }

  /** Most recently used first. */
  private files(): { path: string; size: number; used: number }[] {
    const files = this.names().flatMap((name) => {
      const path = join(this.folder, name);
      const status = statSync(path, { throwIfNoEntry: false });
      return status === undefined ? [] : [{ path, size: status.size, used: status.mtimeMs }];
    });
    return files.sort((a, b) => b.used - a.used);
  }

  /** To weigh every file takes longer than a short run. So an entry within its share of the bytes is only counted. */
  private keepBounds(size: number): void {
    const isSmall = size * MAXIMUM_ENTRIES <= this.maximumBytes;
    if (Date.now() > this.room.until) {
      const entries = isSmall ? MAXIMUM_ENTRIES - this.names().length + 1 : 0;
      this.room = { bytes: 0, entries, until: Date.now() + ROOM_MILLISECONDS };
    }
    const { room } = this;
    room.bytes -= size;
    if (--room.entries < 0 || (room.bytes < 0 && !isSmall)) this.trim();
  }

  private trim(): void {
    const files = this.files();
    const most = files.length > MAXIMUM_ENTRIES ? MAXIMUM_ENTRIES - SPARE_ENTRIES : MAXIMUM_ENTRIES;
    const room = { bytes: this.maximumBytes, entries: MAXIMUM_ENTRIES, until: Date.now() + ROOM_MILLISECONDS };
    let isFull = false;
    for (const [index, { path, size }] of files.entries()) {
      isFull ||= size > room.bytes || index >= most;
      if (isFull) rmSync(path, { force: true });
      else Object.assign(room, { bytes: room.bytes - size, entries: room.entries - 1 });
    }
    this.room = room;
    removeAbandoned(this.folder);
  }
}
