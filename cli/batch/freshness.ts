import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { quietly } from '../../library/base/system-error.js';
import { batchRecords } from '../../library/cache/cache-folder.js';
import type { Stylesheet } from '../../library/options/host-types.js';
import { cacheDirectory } from '../setup/cache-directory.js';
import { isUrl } from '../setup/operands.js';
import { resultOptions } from '../setup/options.js';
import type { Item, ItemResult, Order } from './types.js';

const FORMAT_VERSION = 1;

/** What a result was made from, beyond its source and the stylesheet's modules. */
interface Origin {
  /** An index into the list of recipes: the stylesheet, the parameters and the options. */
  readonly recipe: number;
  readonly source: string;
  readonly files: readonly string[];
  readonly secondary: readonly string[];
}

interface Records {
  readonly version: number;
  readonly recipes: string[];
  /** By the result's absolute path. */
  readonly origins: Record<string, Origin>;
}

const modified = (path: string): number | undefined =>
  quietly(() => statSync(path, { throwIfNoEntry: false }))?.mtimeMs;
const absolute = (source: string): string => (isUrl(source) ? source : resolve(source));

/**
 * Tells which results are up to date. As with make, the files' times decide. The cache adds what they cannot show:
 * other parameters or options, and the files that a run read or wrote by itself.
 */
export class Freshness {
  private readonly store;
  private readonly key: string;
  private readonly records: Records;
  private readonly recipe: number;
  private readonly stylesheetTime: number;

  constructor(
    { flags, parameters }: Pick<Order, 'flags' | 'parameters'>,
    private readonly stylesheet: Stylesheet | undefined,
  ) {
    const directory = cacheDirectory(flags);
    this.store = directory === undefined ? undefined : batchRecords(directory);
    this.key = resolve(flags['out-dir'] as string);
    const stored: Records | undefined = quietly(() => JSON.parse(new TextDecoder().decode(this.store?.get(this.key))));
    this.records = stored?.version === FORMAT_VERSION ? stored : { version: FORMAT_VERSION, recipes: [], origins: {} };
    const { from, encoding, split, wrap, functions = [], catalog, path } = flags;
    const reading = [from, encoding, split, wrap, functions, catalog, path, ...(flags.package ?? [])];
    if (flags.schema !== undefined) reading.push([...flags.schema, flags.phase ?? '']);
    // Left out when they are not given, so that what an earlier release recorded still holds.
    const further = flags.ancestors || flags.then ? [flags.ancestors, flags.then] : [];
    const recipe = JSON.stringify([stylesheet?.uri, [...parameters], resultOptions(flags), reading, ...further]);
    const known = this.records.recipes.indexOf(recipe);
    this.recipe = known >= 0 ? known : this.records.recipes.push(recipe) - 1;
    const remoteTimes = stylesheet?.remote.map(({ age }) => Date.now() - age) ?? [];
    this.stylesheetTime = Math.max(
      0,
      ...remoteTimes,
      ...[...(stylesheet?.files ?? []), ...functions].map((each) => modified(each) ?? 0),
    );
  }

  isUpToDate({ source, output }: Item): boolean {
    const made = modified(output);
    if (made === undefined || isUrl(source) || made <= this.stylesheetTime) return false;
    const isOlder = (path: string) => (modified(path) ?? made) < made;
    const origin = this.records.origins[resolve(output)];
    if (origin === undefined) return this.stylesheet !== undefined && isOlder(source);
    return (
      origin.recipe === this.recipe &&
      origin.source === absolute(source) &&
      [source, ...origin.files].every(isOlder) &&
      origin.secondary.every((path) => modified(path) !== undefined)
    );
  }

  /** The files that an item's result is known to depend on. */
  filesOf({ source, output }: Item): readonly string[] {
    return [...(isUrl(source) ? [] : [source]), ...(this.records.origins[resolve(output)]?.files ?? [])];
  }

  note(item: Item, { files = [], secondary = [] }: ItemResult): void {
    const source = absolute(item.source);
    const others = files.filter((path) => path !== source && !secondary.includes(path));
    this.records.origins[resolve(item.output)] = { recipe: this.recipe, source, files: others, secondary };
  }

  /** A result that lacks some records is never up to date. */
  noteIncomplete(item: Item): void {
    this.records.origins[resolve(item.output)] = { recipe: this.recipe, source: '', files: [], secondary: [] };
  }

  /** Recipes that no result has any longer are dropped. */
  save(): void {
    const entries = Object.entries(this.records.origins);
    const used = [...new Set(entries.map(([, { recipe }]) => recipe))];
    const records: Records = {
      version: FORMAT_VERSION,
      recipes: used.map((index) => this.records.recipes[index]),
      origins: Object.fromEntries(
        entries.map(([path, each]) => [path, { ...each, recipe: used.indexOf(each.recipe) }]),
      ),
    };
    this.store?.put(this.key, Buffer.from(JSON.stringify(records)));
  }
}
