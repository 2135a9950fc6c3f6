import type { Finding } from '../../engine/host.js';
import type { ErrorData } from '../base/errors.js';

/** What became of one document, as plain data. */
export interface Verdict {
  /** What the user calls the document. */
  readonly name: string;
  readonly valid: boolean;
  readonly findings: readonly Finding[];
  readonly omitted: number;
  readonly svrl?: string;
  /** Why it could not be checked. */
  readonly failure?: ErrorData;
}

/** A path for people: `Invoice › Line 2 › Price`. */
export function placeText({ path }: Finding): string {
  const steps = path
    .replace(/Q\{[^}]*\}|\[1\]/g, '')
    .split('/')
    .filter(Boolean);
  return steps.map((step) => step.replace(/\[(\d+)\]/, ' $1')).join(' › ') || 'the whole document';
}
