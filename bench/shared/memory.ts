import { readFileSync } from 'node:fs';

/** Of the whole process, as Linux counts it. */
export function peakMegabytes(pid: number): number {
  return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}
