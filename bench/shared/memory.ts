import { readFileSync } from 'node:fs';

/** Of the whole process, as Linux counts it. */
function megabytes(pid: number, field: string): number {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(status)?.[1]) / 1024;
}

export const peakMegabytes = (pid: number): number => megabytes(pid, 'VmHWM');
export const residentMegabytes = (pid: number): number => megabytes(pid, 'VmRSS');
