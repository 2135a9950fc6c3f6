/** A process that serves one call after another, and keeps its compiled stylesheets between them. */
import { readFileSync } from 'node:fs';
import { quietly } from '../../library/base/system-error.js';
import { actFor } from '../../library/files/client.js';
import { adopt, type Call, parseCall } from './call.js';
import { Caller, lacksRoomForInput, needsOwnProcess } from './caller.js';
import { nextSlot, report } from './control.js';
import { callPath } from './folder.js';

/** An engine that has grown past this gives its memory back by ending. */
const MOST_MEMORY = 1024 * 1024 * 1024;

type Xsltproc = (args: readonly string[]) => Promise<number>;

/** A user's JavaScript may keep state, or change the process. */
const loadsCode = (argument: string): boolean => /^--?functions(=|$)/.test(argument);

const canServe = (call: Call, folder: string): boolean =>
  !call.args.some((argument) => loadsCode(argument) || needsOwnProcess(argument.replace(/^-[^=]*=/, ''))) &&
  !lacksRoomForInput(call.args, folder) &&
  adopt(call);

/** False if the call is left to run the ordinary way. */
async function serve(folder: string, slot: number, xsltproc: Xsltproc): Promise<boolean> {
  const caller = quietly(() => new Caller(folder, slot));
  if (caller === undefined) return false;
  const call = quietly(() => parseCall(readFileSync(callPath(folder, slot))));
  if (call === undefined || !canServe(call, folder)) {
    caller.end(undefined);
    return false;
  }
  // --seed-rand replaces it.
  const { random } = Math;
  actFor(caller);
  caller.end(await xsltproc(call.args));
  actFor(undefined);
  Math.random = random;
  // The build may want to unmount the folder.
  process.chdir('/');
  return true;
}

export async function serveCalls(folder: string, xsltproc: Xsltproc): Promise<never> {
  for (let slot = nextSlot(); slot !== undefined; slot = nextSlot()) {
    // Lets connections that were closed in the meantime be noticed, and weak references be cleared.
    await new Promise(setImmediate);
    const pending = process.getActiveResourcesInfo().length;
    const isServed = await serve(folder, slot, xsltproc);
    // Work that is left over, such as a fetch, would end with a process, and must not run on into the next call.
    const isLast = process.getActiveResourcesInfo().length > pending || process.memoryUsage.rss() > MOST_MEMORY;
    report({ kind: 'done', isServed, isLast });
    if (isLast) break;
  }
  process.exit();
}
