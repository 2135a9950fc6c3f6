/** For fewer bytes than this, to load node:zlib takes longer than to do without it. */
const FEW_BYTES = 32 * 1024;

let table: Int32Array | undefined;

function makeTable(): Int32Array {
  const remainders = new Int32Array(256);
  // The remainder of a byte is the exclusive or of the remainders of its bits.
  for (let bit = 128, remainder = 1; bit > 0; bit >>= 1) {
    remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    for (let higher = 0; higher < 256; higher += 2 * bit) remainders[higher + bit] = remainder ^ remainders[higher];
  }
  return remainders;
}

function plainCrc32(bytes: Uint8Array, start: number): number {
  table ??= makeTable();
  const remainders = table;
  let sum = ~start;
  for (let index = 0, end = bytes.length; index < end; index++)
    sum = remainders[(sum ^ bytes[index]) & 255] ^ (sum >>> 8);
  return ~sum >>> 0;
}

/** The CRC-32 of the parts as one run of bytes. It finds damage, not forgery. */
export function checksum(parts: readonly Uint8Array[]): number {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  const crc32 = size < FEW_BYTES ? plainCrc32 : process.getBuiltinModule('node:zlib').crc32;
  return parts.reduce((sum, part) => (part.length === 0 ? sum : crc32(part, sum)), 0);
}
