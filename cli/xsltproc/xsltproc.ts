/** xsltkit-xsltproc. docs/xsltproc.md lists where it departs from xsltproc. */

import { existsSync, readFileSync, statSync } from 'node:fs';
import type { Tree } from '../../engine/documents.js';
import { errorToData, XsltError } from '../../library/base/errors.js';
import { quietly } from '../../library/base/system-error.js';
import { isBelow } from '../../library/files/files.js';
import { unescaped } from '../../library/files/uris.js';
import type { RunOptions, Stylesheet } from '../../library/options/host-types.js';
import type { Source } from '../../library/options/types.js';
import { Host } from '../../library/run/host.js';
import { listExtensions } from '../../library/run/list-extensions.js';
import type { SharedFlags } from '../flags/groups.js';
import { scan } from '../flags/scan.js';
import { forEachOperand } from '../report/errors.js';
import { Exit, Failure } from '../report/exit-codes.js';
import { tellProfile, tellTime, tellTimings } from '../report/measures.js';
import { nowhere, print } from '../report/streams.js';
import { namesFolder, resultInFolder } from '../setup/destination.js';
import { isUrl, STANDARD_INPUT, sourceOf, stylesheetOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';
import { parametersFor } from '../setup/parameters.js';
import { forShortRun } from '../setup/short-run.js';
import { version } from '../setup/version.js';
import { asXsltprocFailure, refuseBothQuotes, refuseRepeatedParameters } from './exit-codes.js';
import { FLAGS, translate, usage, type XsltprocFlags } from './flags.js';
import { HeldOutput } from './held-output.js';
import { seededRandom } from './random.js';

type Flags = SharedFlags & Pick<XsltprocFlags, 'repeat' | 'debug'>;

/** libxml2 takes a name for a URI reference, unless a file has that very name. */
function located(name: string): string {
  return !name.includes('%') || isUrl(name) || name.startsWith('file:') || existsSync(name) ? name : unescaped(name);
}

/** A folder will do for a result that turns out empty. The rules for writing hold for this file too. */
function fileOrFolder(path: string, { nowrite, writesubtree }: Flags): RunOptions {
  if (namesFolder(path) || quietly(() => statSync(path).isDirectory())) return { sink: nowhere, outputBase: path };
  if (!nowrite && (writesubtree === undefined || isBelow(path, writesubtree))) return { file: path };
  const message = `cannot write ${path}: ${nowrite ? '--nowrite' : '--writesubtree'} forbids it`;
  throw new Failure(Exit.TransformFailed, { code: 'ACCESS_DENIED', message });
}

async function transform(
  host: Host,
  stylesheet: Stylesheet,
  name: string,
  source: Source,
  flags: Flags,
): Promise<void> {
  const output = flags.output === undefined || flags.output === '-' ? undefined : located(flags.output);
  const held = new HeldOutput();
  let destination: RunOptions = { sink: flags.noout && flags.output === undefined ? nowhere : held };
  if (output !== undefined) destination = fileOrFolder(output, flags);
  try {
    refuseRepeatedParameters(flags.param ?? []);
    const parameters = await parametersFor(flags.param, host, stylesheet);
    const isDumped = flags.debug && flags.output === undefined && !flags.noout;
    const dump = isDumped ? await import('./tree-dump.js') : undefined;
    const receive = dump && ((tree: Tree, root: number) => held.write(Buffer.from(dump.dumpTree(tree, root))));
    const outcome = await host.run(stylesheet, source, { ...destination, parameters, receive });
    const timings = { ...outcome.timings };
    for (let count = 1; count < (flags.repeat ?? 1) && output === undefined; count++) {
      timings.transform += (await host.run(stylesheet, source, { sink: nowhere, parameters })).timings.transform;
    }
    held.release();
    if (flags.timing) tellTimings(name, timings);
    if (outcome.profile !== undefined) tellProfile(outcome.profile);
    if (destination.outputBase !== undefined && outcome.byteCount > 0) throw resultInFolder(destination.outputBase);
  } catch (error) {
    throw asXsltprocFailure(error, flags.output !== undefined);
  }
}

/** Only a regular file is looked into, since a pipe can be read only once. */
function mayNameStylesheet(name: string): boolean {
  return quietly(() => statSync(name).isFile() && readFileSync(name).includes('<?xml-stylesheet')) ?? false;
}

/** The stylesheet that the first operand names, if it is a document that names one. */
async function namedStylesheet(host: Host, document: Source): Promise<Stylesheet | undefined> {
  try {
    return await host.compileFor(document);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    if (error.code === 'NO_STYLESHEET') return undefined;
    throw error.phase === 'source' ? new Failure(Exit.StylesheetUnreadable, errorToData(error)) : error;
  }
}

async function transformAll([first, ...names]: readonly string[], flags: Flags): Promise<number> {
  const host = new Host(forShortRun(await hostOptions(flags)));
  const main = stylesheetOf(first, flags);
  const mayBeDocument = names.length === 0 || first === STANDARD_INPUT || mayNameStylesheet(first);
  const named = mayBeDocument ? await namedStylesheet(host, main) : undefined;
  const stylesheet = named ?? (await host.compile(main));
  if (flags.timing) tellTime(`Parsing stylesheet ${first}`, stylesheet.milliseconds);
  // xsltproc ignores whatever follows a document that names its own stylesheet.
  if (named !== undefined) return forEachOperand([first], () => transform(host, named, first, main, flags));
  return forEachOperand(names, (name) => transform(host, stylesheet, name, sourceOf(name, flags), flags));
}

function extensionList(): string {
  const { functions, elements } = listExtensions();
  const head = ['Registered XSLT Extensions', '-'.repeat(26), 'Registered Extension Functions:'];
  return [...head, ...functions, '', 'Registered Extension Elements:', ...elements, ''].join('\n');
}

export async function xsltproc(args: readonly string[]): Promise<number> {
  const { flags, operands } = scan(args, FLAGS);
  if (args.length === 0 || flags.help) {
    print(usage());
    return flags.help ? Exit.Success : Exit.NoArgument;
  }
  if (flags.version)
    print(`Using xsltkit ${version()}, compatible with libxml 20914, libxslt 10135 and libexslt 820\n`);
  if (flags.dumpextensions) print(extensionList());
  if (flags.version || operands.length === 0) return Exit.Success;
  refuseBothQuotes(flags.param ?? []);
  if (flags['seed-rand'] !== undefined) Math.random = seededRandom(flags['seed-rand']);
  return transformAll(operands.map(located), { ...translate(flags), repeat: flags.repeat, debug: flags.debug });
}
