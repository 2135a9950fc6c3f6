/** The entry of the commands' bundle. */
import { existsSync } from 'node:fs';
import { suggestion } from '../engine/host.js';
import { stylesheetCache } from '../library/stylesheets/stylesheet-cache.js';
import { transform } from './commands/transform.js';
import { type Command, HELP_FLAGS } from './flags/command.js';
import { scan, usageError } from './flags/scan.js';
import { allowColour } from './report/colour.js';
import { reportError, useErrorFormat } from './report/errors.js';
import { Exit } from './report/exit-codes.js';
import { isClosedPipe, tell } from './report/streams.js';
import { summary } from './summary.js';

export { restoreFlags } from './setup/short-run.js';

/** Those that yargs alone reads, by the service's own table of settings. */
const SERVICE_COMMANDS = ['serve', 'proxy', 'worker'];

const COMMANDS = new Map<string, () => Promise<Command>>([
  ['transform', async () => transform],
  ['query', async () => (await import('./commands/query.js')).query],
  ['convert', async () => (await import('./commands/convert.js')).convert],
  ['check', async () => (await import('./commands/check.js')).check],
  ['validate', async () => (await import('./commands/validate.js')).validate],
  ['compile', async () => (await import('./commands/compile.js')).compile],
  ['compare', async () => (await import('./commands/compare.js')).compare],
  ['exec', async () => (await import('./commands/exec.js')).exec],
  ['cache', async () => (await import('./commands/cache.js')).cache],
]);

const commandNames = (): string[] => [...COMMANDS.keys(), ...SERVICE_COMMANDS];

async function throughYargs(args: readonly string[]): Promise<void> {
  const commands = await Promise.all([...COMMANDS.values()].map((load) => load()));
  await (await import('./program.js')).runProgram(args, commands);
}

/** A command's name that is misspelt, or comes after flags, would be reported as a missing stylesheet. */
function refuseStrayCommand(word: string): void {
  if (!/^[a-z]+$/.test(word) || existsSync(word)) return;
  const names = commandNames();
  if (names.includes(word)) throw usageError(`the command ${word} must come before the flags`);
  const hint = suggestion(word, names, 'xsltkit ');
  if (hint !== undefined) throw usageError(`${word} is neither a command nor a file`, hint);
}

async function dispatch(args: readonly string[]): Promise<number> {
  if (args.length === 0) {
    tell(summary(commandNames()));
    return Exit.NoArgument;
  }
  if (args[0] === 'help') return dispatch([...args.slice(1), '--help']);
  if (SERVICE_COMMANDS.includes(args[0])) return throughYargs(args).then(() => Exit.Success);
  const named = await COMMANDS.get(args[0])?.();
  const command = named ?? transform;
  const line = scan(named ? args.slice(1) : args, { ...command.flags, ...HELP_FLAGS }, command.takesCommand);
  if (!line.flags.help && !line.flags.version) {
    useErrorFormat(Reflect.get(line.flags, 'error-format'));
    if (named === undefined) refuseStrayCommand(line.operands[0] ?? '');
    return command.run(line);
  }
  await throughYargs([...(named ? [named.name] : []), line.flags.help ? '--help' : '--version']);
  return Exit.Success;
}

function exitCodeAfter(work: Promise<number>): Promise<number> {
  return work.catch((error) => (isClosedPipe(error) ? Exit.Success : reportError(error)));
}

export function runXsltkit(args: readonly string[]): Promise<number> {
  allowColour();
  return exitCodeAfter(dispatch(args));
}

export async function runXsltproc(args: readonly string[]): Promise<number> {
  return exitCodeAfter((await import('./xsltproc/xsltproc.js')).xsltproc(args));
}

/** Output is written synchronously, so nothing is lost by not waiting for idle connections and a user's timers. */
export async function xsltkit(args: readonly string[]): Promise<void> {
  process.exitCode = await runXsltkit(args);
  // The service's log is not.
  if (!SERVICE_COMMANDS.includes(args[0])) process.exit();
}

export async function xsltproc(args: readonly string[]): Promise<void> {
  process.exit(await runXsltproc(args));
}

/** Whether this process has run the code that a code cache should hold. */
export const hasCompiled = (): boolean => stylesheetCache.list().length > 0;

export async function batchThread(): Promise<void> {
  await (await import('./batch/thread.js')).workInThread();
}

export async function execEngine(folder: string): Promise<void> {
  await (await import('./exec/engine.js')).serveCalls(folder, runXsltproc);
}
