import { zeroedBytes } from '#platform';
import { viewOf } from '../base/bytes.js';

/** For each round of RFC 1320: the function, the constant, the shifts, and the order of the words in hexadecimal. */
const ROUNDS: [(x: number, y: number, z: number) => number, number, number[], string][] = [
  [(x, y, z) => (x & y) | (~x & z), 0, [3, 7, 11, 19], '0123456789abcdef'],
  [(x, y, z) => (x & y) | (x & z) | (y & z), 0x5a827999, [3, 5, 9, 13], '048c159d26ae37bf'],
  [(x, y, z) => x ^ y ^ z, 0x6ed9eba1, [3, 9, 11, 15], '084c2a6e195d3b7f'],
];

const BLOCK = 64;

/** MD4, which Node's OpenSSL no longer offers. */
export function md4(message: Uint8Array): Uint8Array {
  const padded = zeroedBytes(Math.ceil((message.length + 9) / BLOCK) * BLOCK);
  const view = viewOf(padded);
  padded.set(message);
  padded[message.length] = 0x80;
  view.setBigUint64(padded.length - 8, BigInt(message.length * 8), true);
  let state = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];
  for (let block = 0; block < padded.length; block += BLOCK) {
    let [a, b, c, d] = state;
    for (const [mix, constant, shifts, order] of ROUNDS) {
      for (let step = 0; step < 16; step++) {
        const sum =
          (a + mix(b, c, d) + view.getInt32(block + 4 * Number.parseInt(order[step], 16), true) + constant) | 0;
        const shift = shifts[step % 4];
        [a, b, c, d] = [d, (sum << shift) | (sum >>> (32 - shift)), b, c];
      }
    }
    state = [(state[0] + a) | 0, (state[1] + b) | 0, (state[2] + c) | 0, (state[3] + d) | 0];
  }
  const digest = zeroedBytes(16);
  for (const [index, word] of state.entries()) viewOf(digest).setInt32(4 * index, word, true);
  return digest;
}
