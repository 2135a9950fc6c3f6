import { DEFAULT_LIMITS, limitExceeded } from '../../engine/host.js';

/** The bytes that the downloads of one call may hold together. It counts on whatever thread they are made. */
export interface Allowance {
  readonly limit: number;
  readonly spent: BigInt64Array;
}

export function newAllowance(limit: number): Allowance {
  return { limit, spent: new BigInt64Array(new SharedArrayBuffer(BigInt64Array.BYTES_PER_ELEMENT)) };
}

export function spend({ limit, spent }: Allowance, bytes: number, uri: string): void {
  if (Number(Atomics.add(spent, 0, BigInt(bytes))) + bytes <= limit) return;
  throw limitExceeded('fetchedBytes', { ...DEFAULT_LIMITS, fetchedBytes: limit }, { uri });
}
