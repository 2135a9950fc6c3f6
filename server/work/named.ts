import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../library/base/own-files.js';
import { builtinNames } from '../../library/files/builtin.js';
import { isBelow } from '../../library/files/files.js';
import { notFound, Refusal } from '../base/problem.js';

const EXTENSION = /\.xslt?$/i;
const SCHEMA_EXTENSION = /\.(xsd|rng|sch)$/i;
const BUILTIN = 'builtin:';
/** Hidden files and `..` alike. */
const UNSAFE = /(^|\/)\.|[\\\0]|^\/|^[a-z]:/i;

export interface Named {
  readonly path: string;
  readonly bundled: boolean;
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function namesIn(folder: string, subfolders: boolean): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    subfolders && entry.isDirectory() && !UNSAFE.test(entry.name)
      ? namesIn(join(folder, entry.name), true).map((name) => `${entry.name}/${name}`)
      : entry.name,
  );
}

/** The operator's stylesheets, and behind them the bundled ones. The folder is read anew on every use. */
export class NamedStylesheets {
  readonly bundledFolder = join(packageRoot(), 'stylesheets');
  private readonly bundled = builtinNames();

  constructor(readonly folder: string | undefined) {}

  find(name: string): Named | undefined {
    const own = name.startsWith(BUILTIN) ? undefined : this.inFolder(name);
    if (own !== undefined) return { path: own, bundled: false };
    const bare = name.slice(name.startsWith(BUILTIN) ? BUILTIN.length : 0).replace(/\.xsl$/, '');
    return this.bundled.includes(bare) ? { path: join(this.bundledFolder, `${bare}.xsl`), bundled: true } : undefined;
  }

  get(name: string): Named {
    const found = this.find(name);
    if (found !== undefined) return found;
    throw notFound(`there is no stylesheet named ${JSON.stringify(name.slice(0, 200))}`, 'GET /stylesheets lists them');
  }

  /** The path of a schema, whose name has its extension. */
  schema(name: string): string {
    const path = SCHEMA_EXTENSION.test(name) ? this.inFolder(name, [name]) : undefined;
    if (path !== undefined) return path;
    const hint = 'send it as a file of the request, or name an .xsd, .rng or .sch file of --stylesheets';
    throw notFound(`there is no schema named ${JSON.stringify(name.slice(0, 200))}`, hint);
  }

  /** The shortest name of each. Subfolders are left out unless they are asked for, since they mostly hold modules. */
  list(subfolders = false): { name: string; bundled: boolean }[] {
    const files = this.folder === undefined ? [] : namesIn(this.folder, subfolders).sort();
    const usable = files.filter((file) => EXTENSION.test(file) && !UNSAFE.test(file));
    const own = usable.map((file) => {
      const bare = file.replace(/\.xslt?$/, '');
      return file.endsWith('.xslt') && usable.includes(`${bare}.xsl`) ? file : bare;
    });
    return [
      ...own.map((name) => ({ name, bundled: false })),
      ...this.bundled.map((name) => ({ name: own.includes(name) ? BUILTIN + name : name, bundled: true })),
    ];
  }

  private inFolder(
    name: string,
    candidates = EXTENSION.test(name) ? [name] : [`${name}.xsl`, `${name}.xslt`],
  ): string | undefined {
    const { folder } = this;
    if (folder === undefined || UNSAFE.test(name)) return undefined;
    const path = candidates.map((file) => join(folder, file)).find(isFile);
    if (path === undefined) return undefined;
    if (isBelow(path, [folder])) return path;
    const detail = `the stylesheet ${JSON.stringify(name)} is a link that leads out of the folder of --stylesheets`;
    throw new Refusal({ status: 403, code: 'ACCESS_DENIED', detail });
  }
}
