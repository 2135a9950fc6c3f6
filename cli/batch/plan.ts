/** Which sources a batch has, and where the result of each goes. Nothing here writes. */
import { lstatSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import type { OutputSettings } from '../../engine/run.js';
import { quietly } from '../../library/base/system-error.js';
import { realPathOf } from '../../library/files/files.js';
import { unescaped } from '../../library/files/uris.js';
import { usageError } from '../flags/scan.js';
import type { TransformFlags } from '../flags/transform.js';
import { Exit, Failure } from '../report/exit-codes.js';
import { isFolder, isPattern, isUrl, matchesBelow, splitPattern } from '../setup/operands.js';
import type { Item } from './types.js';

interface Group {
  /** The absolute folder that the sources are taken to lie in; undefined for a URL. */
  readonly base: string | undefined;
  readonly sources: readonly string[];
  /** Whether files that appear below the base could join it. */
  readonly isOpen?: boolean;
}

export interface Plan {
  readonly items: readonly Item[];
  /** With --watch, the folders in which a new file could be a new source. */
  readonly folders: readonly string[];
}

const ENDINGS: Record<string, string> = { html: '.html', xhtml: '.xhtml', text: '.txt', json: '.json' };
const TEXT_ENDINGS: Record<string, string> = {
  'text/csv': '.csv',
  'application/json': '.json',
  'text/markdown': '.md',
};

const GZIP_ENDING = /\.gz$/i;

const isInside = (path: string, folder: string): boolean => (path + sep).startsWith(join(folder, sep));

export function endingFor(flags: TransformFlags, output: OutputSettings): string {
  if (flags['out-ext'] !== undefined) {
    if (/[\\/]/.test(flags['out-ext'])) throw usageError('--out-ext: give the ending of a name, such as .html');
    return flags['out-ext'].replace(/^\.?/, '.');
  }
  const method = flags.method ?? output.method ?? 'xml';
  return (method === 'text' ? TEXT_ENDINGS[output.mediaType ?? ''] : undefined) ?? ENDINGS[method] ?? '.xml';
}

async function matching(operand: string, { from = 'xml' }: TransformFlags): Promise<Group | undefined> {
  if (isPattern(operand)) {
    const [folder, pattern] = splitPattern(operand);
    return { base: resolve(folder), sources: await matchesBelow(folder, pattern) };
  }
  if (!isFolder(operand)) return undefined;
  const found = await matchesBelow(operand, `**/*.${from === 'html' ? '{html,htm}' : from}{,.gz}`, false);
  // Web servers keep a compressed copy beside a file.
  const plain = new Set(found.filter((path) => !GZIP_ENDING.test(path)));
  const sources = found.filter((path) => plain.has(path) || !plain.has(path.replace(GZIP_ENDING, '')));
  return { base: resolve(operand), sources };
}

async function groupOf(operand: string, flags: TransformFlags, outDir: string): Promise<Group> {
  if (isUrl(operand)) return { base: undefined, sources: [operand] };
  const group = await matching(operand, flags);
  if (group?.base === undefined) return { base: dirname(resolve(operand)), sources: [operand] };
  // The results of an earlier run are no sources.
  const holdsResults = outDir !== group.base && isInside(outDir, group.base);
  const sources = group.sources.filter((source) => !holdsResults || !isInside(resolve(source), outDir));
  if (sources.length > 0) return { base: group.base, sources, isOpen: true };
  throw new Failure(Exit.DocumentInvalid, { code: 'NOT_FOUND', message: `no file matches ${operand}` });
}

function commonFolder([first, ...others]: readonly string[]): string {
  let common = first;
  for (const folder of others) {
    while (!isInside(folder, common) && dirname(common) !== common) common = dirname(common);
  }
  return common;
}

function nameOfUrl(url: string): string {
  const name = URL.canParse(url) ? basename(unescaped(new URL(url).pathname).replaceAll('\\', '/')) : '';
  return /^\.*$/.test(name) ? 'index' : name;
}

/** Follows the links among the folders, each folder once, and the link that a file itself may be. */
function realPaths(): (path: string) => string {
  const folders = new Map<string, string>();
  return (path) => {
    if (quietly(() => lstatSync(path, { throwIfNoEntry: false }))?.isSymbolicLink()) return realPathOf(path);
    const folder = folders.get(dirname(path)) ?? realPathOf(dirname(path));
    folders.set(dirname(path), folder);
    const real = join(folder, basename(path));
    return process.platform === 'linux' ? real : real.toLowerCase();
  };
}

function checkConflicts(items: readonly Item[], stylesheetFiles: readonly string[]): void {
  const real = realPaths();
  const inputs = new Set(
    [...items.map(({ source }) => source), ...stylesheetFiles].filter((each) => !isUrl(each)).map(real),
  );
  const writers = new Map<string, string>();
  for (const { source, output } of items) {
    const target = real(output);
    const rival = writers.get(target);
    if (rival !== undefined) {
      throw usageError(`${rival} and ${source} would both be written to ${output}`, 'transform them in separate runs');
    }
    if (inputs.has(target)) {
      throw usageError(
        `the result of ${source} would replace ${output}, an input`,
        'give another --out-dir or --out-ext',
      );
    }
    writers.set(target, source);
  }
}

async function openFolders(groups: readonly Group[]): Promise<string[]> {
  const { globSync } = await import('tinyglobby');
  return groups.flatMap(({ base: cwd, isOpen }) =>
    cwd !== undefined && isOpen
      ? [cwd, ...globSync('**', { cwd, onlyDirectories: true, absolute: true, ignore: '**/node_modules/**' })]
      : [],
  );
}

/** Results lie below --out-dir as their sources lie below the deepest folder that holds all the operands. */
export async function planBatch(
  operands: readonly string[],
  flags: TransformFlags,
  { ending, stylesheetFiles }: { ending: string; stylesheetFiles: readonly string[] },
): Promise<Plan> {
  const outDir = flags['out-dir'] as string;
  const groups: Group[] = [];
  for (const operand of operands) groups.push(await groupOf(operand, flags, resolve(outDir)));
  const bases = groups.flatMap(({ base }) => base ?? []);
  const base = commonFolder(bases);
  const items = new Map<string, Item>();
  for (const source of groups.flatMap(({ sources }) => sources)) {
    const identity = isUrl(source) ? source : resolve(source);
    const name = (isUrl(source) ? nameOfUrl(source) : relative(base, identity)).replace(GZIP_ENDING, '');
    items.set(identity, { source, output: join(outDir, name.slice(0, name.length - extname(name).length) + ending) });
  }
  checkConflicts([...items.values()], stylesheetFiles);
  return { items: [...items.values()], folders: flags.watch ? await openFolders(groups) : [] };
}
