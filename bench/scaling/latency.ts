const LINE_BYTES = 64;
const READS = 3_000_000;

/** The nanoseconds that one read takes, at a place in so many megabytes that the processor cannot foresee. */
export function scatteredRead(megabytes: number): number {
  const lines = Math.ceil((megabytes * 1e6) / LINE_BYTES);
  const stride = LINE_BYTES / Int32Array.BYTES_PER_ELEMENT;
  const next = new Int32Array(lines * stride);
  // Each line joins the cycle after one that is in it already.
  for (let line = 1; line < lines; line++) {
    const before = Math.floor(Math.random() * line) * stride;
    next[line * stride] = next[before];
    next[before] = line * stride;
  }
  const start = performance.now();
  let at = 0;
  for (let read = 0; read < READS; read++) at = next[at];
  // Used, so that the loop is not optimised away.
  next[0] = at;
  return ((performance.now() - start) * 1e6) / READS;
}
