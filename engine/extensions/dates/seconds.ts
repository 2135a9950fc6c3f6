import type { ExtensionHabits } from '../habits.js';

/** Sums the digits one at a time, as libexslt does, so that the last printed digit agrees with it. */
export function parseSeconds(text: string): number {
  const [whole, fraction = ''] = text.split('.');
  let seconds = Number(whole);
  let scale = 1;
  for (const digit of fraction) {
    scale /= 10;
    seconds += Number(digit) * scale;
  }
  return seconds;
}

/** Rounds to a nanosecond, which removes the errors of binary arithmetic on less than a day. */
export function roundSeconds(seconds: number, habits: ExtensionHabits): number {
  return habits.exslt.inexactSeconds ? seconds : Number(seconds.toFixed(9));
}

export const formatSeconds = (seconds: number, habits: ExtensionHabits): string =>
  habits.numberToString(roundSeconds(seconds, habits));
