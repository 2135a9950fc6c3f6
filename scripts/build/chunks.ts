/**
 * Builds CommonJS in which each `import()` has a chunk of its own. esbuild compiles and splits the sources, which it
 * can do only into ES modules, and rollup turns those into CommonJS.
 */
import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { build, type Plugin as SourcePlugin } from 'esbuild';
import { type GetModuleInfo, type OutputOptions, type Plugin, type RollupBuild, rollup } from 'rollup';
import { deferredImports } from './deferred.js';
import { ASSEMBLED_KERNEL, FOR_NODE } from './options.js';
import { builtinModule } from './vendor.js';

/** Marks an `import()` that is to become a plain `require()`. */
const AT_ONCE = '__atOnce';

/** Where the compiled module of an entry is. Nothing is written there. */
export const pathOf = (folder: string, entry: string): string => resolve(folder, `${entry}.js`);

/** The compiled modules and their source maps, by path. */
async function compile(
  folder: string,
  entryPoints: Record<string, string>,
  plugins: SourcePlugin[],
): Promise<Map<string, string>> {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints,
    outdir: folder,
    format: 'esm',
    splitting: true,
    sourcemap: 'external',
    write: false,
    plugins: [
      ASSEMBLED_KERNEL,
      ...plugins,
      deferredImports((specifier, isDefault) => `${AT_ONCE}(import(${specifier}))${isDefault ? '.default' : ''}`),
    ],
  });
  return new Map(outputFiles.map(({ path, text }) => [path, text]));
}

function reading(files: ReadonlyMap<string, string>): Plugin {
  return {
    name: 'compiled modules',
    resolveId(id, importer) {
      const path = resolve(dirname(importer ?? ''), id);
      return files.has(path) ? path : { id, external: true };
    },
    load: (path) => ({ code: files.get(path) as string, map: files.get(`${path}.map`) }),
  };
}

const SHARED_MEMBER = new RegExp(
  `(${AT_ONCE}\\(Promise\\.resolve\\(\\)\\.then\\([^;]*?\\)\\))\\.then\\(n => n\\.([\\w$]+)\\)`,
  'g',
);

/** Lines stay where they are, and so does all that follows on a line but for a built-in, so the source maps hold. */
const LOADING: Plugin = {
  name: 'loading',
  renderChunk(rendered, { fileName }) {
    const code = rendered
      // A module that shares its chunk is a member of it.
      .replace(SHARED_MEMBER, (all, load, member) => `${load}.${member}`.padEnd(all.length))
      .replaceAll(`${AT_ONCE}(Promise.resolve().then(() => `, ({ length }) => '(('.padEnd(length))
      // An ESM bundle has no require() for them.
      .replace(/\brequire\('([\w:/]+)'\)/g, (call, name) => (isBuiltin(name) ? builtinModule(name) : call));
    if (code.includes(AT_ONCE)) this.error(`a deferred import in ${fileName} was not made synchronous`);
    return { code, map: null };
  },
};

/** These modules, and all that loading them loads. */
export function staticClosure(roots: readonly string[], infoOf: GetModuleInfo): Set<string> {
  const modules = new Set(roots);
  for (const module of modules) for (const id of infoOf(module)?.importedIds ?? []) modules.add(id);
  return modules;
}

export const COMMON_JS = {
  format: 'cjs',
  exports: 'named',
  generatedCode: { preset: 'es2015', symbols: false },
  interop: 'compat',
  dynamicImportInCjs: false,
  hoistTransitiveImports: false,
  sourcemap: true,
} satisfies OutputOptions;

export const withoutHash = (name: string): string => name.replace(/-[A-Z0-9]{8}$/, '');

export async function chunked(
  folder: string,
  entries: Record<string, string>,
  plugins: SourcePlugin[],
): Promise<RollupBuild> {
  return rollup({
    input: Object.fromEntries(Object.keys(entries).map((entry) => [entry, pathOf(folder, entry)])),
    treeshake: false,
    plugins: [reading(await compile(folder, entries, plugins)), LOADING],
  });
}
