import type { Answer, Result, Task, Upload } from '../work/task.js';

/**
 * Jobs and results outlive a release in Redis. A change to what a stored member means takes a new version here, a
 * migration in `decodeTask` and `decodeAnswer`, and a new sample beside test/server/stored-jobs-1.json.
 */
const FORMAT_VERSION = 1;

export const QUEUE_NAME = 'jobs';

/** JSON, in which every `bytes` has become `base64`. */
export interface Stored {
  readonly version: number;
  readonly task?: object;
  readonly answer?: object;
}

function packed(value: object | undefined): object | undefined {
  if (value === undefined || !('bytes' in value)) return value;
  const { bytes, ...rest } = value as Upload | Result;
  return { ...rest, base64: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64') };
}

function unpacked(value: object | undefined): object | undefined {
  if (value === undefined || !('base64' in value)) return value;
  const { base64, ...rest } = value;
  return { ...rest, bytes: Buffer.from(base64 as string, 'base64') };
}

function mapTask(task: object, map: typeof packed): object {
  const { source, stylesheet, files } = task as Task;
  return { ...task, source: map(source), stylesheet: map(stylesheet), files: files?.map(map) };
}

function mapAnswer(answer: object, map: typeof packed): object {
  return { ...map(answer), secondary: (answer as { secondary?: object[] }).secondary?.map(map) };
}

export function encodeTask(task: Task): Stored {
  return { version: FORMAT_VERSION, task: mapTask(task, packed) };
}

export function encodeAnswer(answer: Answer): Stored {
  const kept = 'problem' in answer ? { ...answer, cause: undefined } : answer;
  return { version: FORMAT_VERSION, answer: mapAnswer(kept, packed) };
}

/** Undefined for a format that this release does not know. */
export function decodeTask(stored: Stored | undefined): Task | undefined {
  return stored?.version === FORMAT_VERSION && stored.task ? (mapTask(stored.task, unpacked) as Task) : undefined;
}

export function decodeAnswer(stored: Stored | undefined): Answer {
  if (stored?.version === FORMAT_VERSION && stored.answer) return mapAnswer(stored.answer, unpacked) as Answer;
  return unknownFormat(stored);
}

export function unknownFormat(stored: Stored | undefined): Answer {
  const detail = `the job is stored in format ${Number(stored?.version)}, and this release reads ${FORMAT_VERSION}`;
  return { problem: { status: 503, code: 'UNAVAILABLE', detail, hint: 'upgrade the workers, and then the services' } };
}
