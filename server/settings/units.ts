const SIZES: Record<string, number> = { '': 1, b: 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };
const DURATIONS: Record<string, number> = { ms: 1, '': 1000, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

function split(text: string): [amount: number, unit: string] {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  return [Number(amount), unit];
}

/** Each of these gives NaN for text that it cannot read. */
export function bytesOf(text: string): number {
  const [amount, unit] = split(text);
  return Math.round(amount * SIZES[unit.replace(/^([kmg])i?b$/, '$1')]);
}

/** A bare number is in seconds. */
export function millisecondsOf(text: string): number {
  const [amount, unit] = split(text);
  return Math.round(amount * DURATIONS[unit]);
}

export function countOf(text: string): number {
  return /^\d[\d_]*$/.test(text.trim()) ? Number(text.replaceAll('_', '')) : Number.NaN;
}

export function showBytes(bytes: number): string {
  const unit = ['g', 'm', 'k'].find((each) => bytes > 0 && bytes % SIZES[each] === 0);
  return unit === undefined ? `${bytes} bytes` : `${bytes / SIZES[unit]}${unit.toUpperCase()}B`;
}

export function showDuration(milliseconds: number): string {
  const unit = ['h', 'm', 's'].find((each) => milliseconds % DURATIONS[each] === 0) ?? 'ms';
  return `${milliseconds / DURATIONS[unit]}${unit}`;
}
