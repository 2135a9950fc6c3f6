/**
 * The library is built once, as CommonJS in dist/lib, and each entry gets an ES module that passes its exports on.
 * So `import` and `require` give one XsltError and one cache. esbuild compiles and splits the sources, which it can do
 * only into ES modules, and rollup turns those into CommonJS.
 */
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';
import { type GetModuleInfo, type OutputChunk, type Plugin, rollup } from 'rollup';
import { deferredImports } from './deferred.js';
import { ENTRIES } from './entries.js';
import { ASSEMBLED_KERNEL, EMBEDDED_STYLESHEETS, FOR_NODE } from './options.js';
import { builtinModule, vendoredImports } from './vendor.js';

const FOLDER = 'dist/lib';
const pathOf = (entry: string): string => resolve(FOLDER, `${entry}.js`);

/** Marks an `import()` that is to become a plain `require()`. */
const AT_ONCE = '__atOnce';

/** The compiled modules and their source maps, by a path at which they are never written. */
async function compile(): Promise<Map<string, string>> {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ENTRIES,
    outdir: FOLDER,
    format: 'esm',
    splitting: true,
    sourcemap: 'external',
    write: false,
    plugins: [
      ASSEMBLED_KERNEL,
      EMBEDDED_STYLESHEETS,
      vendoredImports('../vendor'),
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

/** Lines stay where they are, and so does all that follows on a line but for a built-in, so the source maps hold. */
const LOADING: Plugin = {
  name: 'loading',
  renderChunk(rendered, { fileName }) {
    const code = rendered
      .replaceAll(`${AT_ONCE}(Promise.resolve().then(() => `, ({ length }) => '(('.padEnd(length))
      // An ESM bundle has no require() for them.
      .replace(/\brequire\('([\w:/]+)'\)/g, (call, name) => (isBuiltin(name) ? builtinModule(name) : call));
    if (code.includes(AT_ONCE)) this.error(`a deferred import in ${fileName} was not made synchronous`);
    return { code, map: null };
  },
};

/** What the main entry always loads goes in one file: it starts sooner, and its calls cross no module's exports. */
function coreModules(infoOf: GetModuleInfo): Set<string> {
  const modules = new Set([pathOf('index')]);
  for (const module of modules) for (const id of infoOf(module)?.importedIds ?? []) modules.add(id);
  modules.delete(pathOf('index'));
  return modules;
}

/** Tools differ on whether the default import of CommonJS is its `exports` or their `default`. */
function writeEsModule({ name, fileName, exports }: OutputChunk): void {
  const named = exports.filter((each) => each !== 'default');
  const from = `from './lib/${fileName}';`;
  const lines = named.length > 0 ? [`export { ${named.join(', ')} } ${from}`] : [];
  if (exports.includes('default')) {
    lines.push(`import entry ${from}`, 'export default entry.__esModule ? entry.default : entry;');
  }
  writeFileSync(`dist/${name}.js`, `${lines.join('\n')}\n`);
}

export async function buildLibrary(): Promise<void> {
  const bundle = await rollup({
    input: Object.fromEntries(Object.keys(ENTRIES).map((entry) => [entry, pathOf(entry)])),
    treeshake: false,
    plugins: [reading(await compile()), LOADING],
  });
  let core: Set<string> | undefined;
  const { output } = await bundle.write({
    dir: FOLDER,
    format: 'cjs',
    exports: 'named',
    esModule: true,
    interop: 'compat',
    generatedCode: { preset: 'es2015', symbols: false },
    dynamicImportInCjs: false,
    hoistTransitiveImports: false,
    entryFileNames: '[name].cjs',
    chunkFileNames: ({ name }) => `${name.replace(/-[A-Z0-9]{8}$/, '')}.cjs`,
    manualChunks(id, { getModuleInfo }) {
      core ??= coreModules(getModuleInfo);
      return core.has(id) ? 'core' : undefined;
    },
    sourcemap: true,
  });
  for (const chunk of output) if (chunk.type === 'chunk' && chunk.isEntry) writeEsModule(chunk);
}
