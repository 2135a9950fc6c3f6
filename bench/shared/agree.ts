import { readFileSync } from 'node:fs';
import { decodeResult, sameResult } from '../../scripts/conformance/compare.js';

/** A larger result must have the same bytes. */
const LARGEST_TREE = 20e6;

const withoutFinalLineEnd = (bytes: Buffer): Buffer => (bytes.at(-1) === 0x0a ? bytes.subarray(0, -1) : bytes);

/** Takes out what processors rightly differ in: generated ids, digits past the twelfth, and indentation. */
function comparable(bytes: Buffer): string {
  return decodeResult(bytes)
    .replace(/\b(id[mp]?\d[0-9a-z]*|N[0-9a-f]{5,})\b/g, 'ID')
    .replace(/\d+\.\d{9,}/g, (digits) => `${Number(Number(digits).toPrecision(12))}`)
    .replace(/[ \t\n]+/g, ' ')
    .trim();
}

/** Whether two processors' results say the same. */
export function resultsAgree(file: string, otherFile: string): boolean {
  const [bytes, otherBytes] = [file, otherFile].map((name) => withoutFinalLineEnd(readFileSync(name)));
  if (bytes.equals(otherBytes)) return true;
  if (bytes.length > LARGEST_TREE) return false;
  const [one, other] = [comparable(bytes), comparable(otherBytes)];
  return sameResult(one, other, one.startsWith('<?xml') && other.startsWith('<?xml') ? 'indented' : 'html');
}

export function requireAgreement(file: string, referenceFile: string): void {
  if (!resultsAgree(file, referenceFile)) throw new Error("the result differs from xsltproc's");
}
