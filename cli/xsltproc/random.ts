const MODULUS = 2 ** 31 - 1;

/** The numbers of the GNU C library's rand() after srand(seed), scaled as libexslt's math:random() scales them. */
export function seededRandom(seed: number): () => number {
  const state = [seed];
  while (state.length < 31) state.push((16807 * state[state.length - 1]) % MODULUS);
  let at = 0;
  const next = (): number => {
    const front = (at + 3) % 31;
    state[front] = (state[front] + state[at]) >>> 0;
    at = (at + 1) % 31;
    return (state[front] >>> 1) / MODULUS;
  };
  for (let discarded = 0; discarded < 310; discarded++) next();
  return next;
}
