import { isError } from '../../engine/host.js';

/** The `code` of an error from the operating system, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** What went wrong, without the call and the path that Node adds. */
export function systemReason(error: unknown): string {
  const message = isError(error) ? error.message || (systemCode(error) ?? error.name) : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}

/** For tidying up, where a failure changes nothing for the caller. */
export function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
