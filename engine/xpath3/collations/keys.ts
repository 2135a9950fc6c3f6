import type { Collation } from '../../xdm/collation.js';

/** A text that has a key. The key is the fraction `numerator / 256 ** length`. */
interface Keyed {
  readonly text: string;
  readonly numerator: bigint;
  readonly length: number;
  readonly serial: number;
  /** How many texts in a row, up to this one, each came just after (positive) or just before the one before it. */
  readonly streak: number;
}

const LEAST: Keyed = { text: '', numerator: 0n, length: 0, serial: 0, streak: 0 };
const GREATEST: Keyed = { ...LEAST, numerator: 1n };

/** The longer a streak, the less room the next key takes. So the keys of texts that come in order stay short. */
function keyBetween(text: string, before: Keyed, after: Keyed, serial: number): Keyed {
  const streak = before.serial > after.serial ? Math.max(before.streak, 0) + 1 : Math.min(after.streak, 0) - 1;
  for (let length = Math.max(before.length, after.length); ; length++) {
    const [low, high] = [before, after].map((keyed) => keyed.numerator << BigInt(8 * (length - keyed.length)));
    const step = (high - low) / BigInt(Math.abs(streak) + 1);
    if (step > 0n) return { text, numerator: streak > 0 ? low + step : high - step, length, serial, streak };
  }
}

function bytesOf({ numerator, length }: Keyed): Uint8Array {
  const digits = numerator.toString(16).padStart(2 * length, '0');
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/** Three bytes for each character, so that keys sort as code points do. */
function bytesOfText(text: string): Uint8Array {
  const points = Array.from(text, (character) => character.codePointAt(0) as number);
  return Uint8Array.from(points.flatMap((point) => [point >> 16, (point >> 8) & 255, point & 255]));
}

/**
 * fn:collation-key() for one run. A collation that can only compare gives each new text a key between those of its
 * neighbours, so such keys can be compared only with others of the same run.
 */
export class CollationKeys {
  private readonly byCollation = new Map<string, Keyed[]>();

  keyOf(text: string, collation: Collation): Uint8Array {
    if (collation.key !== undefined) return bytesOfText(collation.key(text));
    const sorted = this.byCollation.get(collation.uri) ?? [];
    this.byCollation.set(collation.uri, sorted);
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >> 1;
      const order = collation.compare(text, sorted[middle].text);
      if (order === 0) return bytesOf(sorted[middle]);
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    const keyed = keyBetween(text, sorted[low - 1] ?? LEAST, sorted[low] ?? GREATEST, sorted.length + 1);
    sorted.splice(low, 0, keyed);
    return bytesOf(keyed);
  }
}
