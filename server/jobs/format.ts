import type { Answer, Result, Task, TaskOptions, Upload } from '../work/task.js';

/**
 * Jobs and results outlive a release in Redis. A change to what a stored member means takes a new version here, a
 * migration in `decodeTask` and `decodeAnswer`, and new samples in test/stored.
 */
const TASK_VERSION = 3;
const ANSWER_VERSION = 1;

/** The version that brought each option. Version 2 also lets a task have no source. */
const VERSION_OF_OPTION: Record<keyof TaskOptions, number> = {
  engine: 1,
  compat: 1,
  parse: 1,
  output: 1,
  json: 1,
  lenient: 2,
  initialTemplate: 2,
  initialMode: 2,
  failOnWarning: 3,
  xsltVersion: 3,
};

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

/** The oldest that can hold the task: an older worker then runs all it can, and never passes over an option. */
function versionFor({ source, packages, laterSteps, validation, options = {} }: Task): number {
  if ((packages ?? laterSteps ?? validation) !== undefined) return 3;
  const given = (Object.keys(options) as (keyof TaskOptions)[]).filter((name) => options[name] !== undefined);
  return Math.max(source === undefined ? 2 : 1, ...given.map((name) => VERSION_OF_OPTION[name] ?? TASK_VERSION));
}

export function encodeTask(task: Task): Stored {
  return { version: versionFor(task), task: mapTask(task, packed) };
}

export function encodeAnswer(answer: Answer): Stored {
  const kept = 'problem' in answer ? { ...answer, cause: undefined } : answer;
  return { version: ANSWER_VERSION, answer: mapAnswer(kept, packed) };
}

/** Undefined for a format that this release does not know. */
export function decodeTask(stored: Stored | undefined): Task | undefined {
  const isKnown = stored?.task !== undefined && stored.version >= 1 && stored.version <= TASK_VERSION;
  return isKnown ? (mapTask(stored.task, unpacked) as Task) : undefined;
}

export function decodeAnswer(stored: Stored | undefined): Answer {
  if (stored?.version === ANSWER_VERSION && stored.answer) return mapAnswer(stored.answer, unpacked) as Answer;
  return unknownFormat(stored);
}

export function unknownFormat(stored: Stored | undefined): Answer {
  const detail = `the job is stored in format ${Number(stored?.version)}, which this release does not read`;
  return { problem: { status: 503, code: 'UNAVAILABLE', detail, hint: 'upgrade the workers, and then the services' } };
}
