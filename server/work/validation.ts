import type { Source } from '../../library/options/types.js';
import type { Host } from '../../library/run/host.js';
import { formatReport, MEDIA_TYPES } from '../../library/validation/formats.js';
import type { Concealer } from './conceal.js';
import { jsonResult } from './results.js';
import type { Result, Task } from './task.js';

/** The answer of /validate. */
export async function validationResult(
  host: Host,
  schemas: readonly Source[],
  source: Source,
  { validation, source: input }: Task,
  concealer: Concealer,
): Promise<Result> {
  const result = await host.validate(schemas, source);
  const { valid, omitted } = result;
  const findings = result.findings.map((finding) => concealer.finding(finding));
  const to = validation?.to ?? 'json';
  if (to === 'json') return jsonResult({ valid, findings, omitted });
  const name = input === undefined || 'name' in input ? (input?.name ?? '') : input.url;
  const text = formatReport(to, [{ name, valid, findings, omitted, svrl: to === 'svrl' ? result.svrl : undefined }]);
  return { bytes: Buffer.from(text), format: { method: 'text', encoding: 'UTF-8', mediaType: MEDIA_TYPES[to] } };
}
