import { asBuffer } from '#platform';
import type { Load, Message, Resource } from '../../../engine/host.js';
import type { Manifest } from '../../../engine/run.js';

/** The version of the layout below. It is part of an entry's key. */
export const FORMAT_VERSION = 1;

/** The units that one process generated. */
export interface Bundle {
  readonly ids: readonly string[];
  /** An array of their factories, in ASCII. */
  readonly source: Uint8Array;
  /** V8's compiled form of the source. The first process that reads the bundle adds it. */
  bytecode: Uint8Array | undefined;
}

/** A compiled stylesheet on disk, with all that it was made from. */
export interface Entry {
  readonly main: Resource;
  readonly loads: readonly Load[];
  readonly warnings: readonly Message[];
  readonly manifest: Manifest;
  readonly bundles: Bundle[];
  /** These are only in an entry of XSLT 3.0. */
  readonly packages?: readonly Resource[];
  readonly staticValues?: string;
  readonly isOnlyLabelled?: boolean;
}

const LENGTH_BYTES = 4;
/** V8 copies bytecode that does not start at a multiple of this. */
const ALIGNMENT = 8;

const paddingAfter = (size: number): number => -size & (ALIGNMENT - 1);

/** The length of a JSON text, that text, and then the byte arrays, which the text gives as offsets and sizes. */
export function encodeEntry({ main, loads, bundles, packages, ...plain }: Entry): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const span = (bytes: Uint8Array): number[] => {
    arrays.push(bytes);
    offset += bytes.length;
    return [offset - bytes.length, offset];
  };
  const alignedSpan = (bytes: Uint8Array): number[] => {
    span(new Uint8Array(paddingAfter(offset)));
    return span(bytes);
  };
  const described = (resource: Resource): object => ({ ...resource, bytes: span(resource.bytes) });
  const json = JSON.stringify({
    ...plain,
    main: described(main),
    packages: packages?.map(described),
    loads: loads.map(({ reference, resource }) => ({ reference, resource: resource && described(resource) })),
    bundles: bundles.map(({ ids, source, bytecode }) => ({
      ids,
      source: span(source),
      bytecode: bytecode && alignedSpan(bytecode),
    })),
  });
  const head = Buffer.from(json + ' '.repeat(paddingAfter(LENGTH_BYTES + Buffer.byteLength(json))));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(head.length);
  return [length, head, ...arrays];
}

/** Undefined for anything that `encodeEntry` did not write. */
export function decodeEntry(bytes: Uint8Array): Entry | undefined {
  try {
    const file = asBuffer(bytes);
    const start = LENGTH_BYTES + file.readUInt32LE(0);
    const entry = JSON.parse(file.toString('utf8', LENGTH_BYTES, start));
    const bytesAt = ([from, to]: number[]): Uint8Array => file.subarray(start + from, start + to);
    for (const resource of [entry.main, ...(entry.packages ?? [])]) resource.bytes = bytesAt(resource.bytes);
    for (const { resource } of entry.loads) if (resource !== undefined) resource.bytes = bytesAt(resource.bytes);
    for (const bundle of entry.bundles) {
      bundle.source = bytesAt(bundle.source);
      bundle.bytecode &&= bytesAt(bundle.bytecode);
    }
    return entry;
  } catch {
    return undefined;
  }
}
