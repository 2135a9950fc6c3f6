/**
 * A package of `dependencies` is installed beside ours. One of `devDependencies` that the sources import is copied
 * to dist/vendor as CommonJS. That is for those that would not load everywhere as they are published: an ES module
 * cannot be required under Jest, and code that requires a built-in module fails in an ESM bundle.
 */
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { build, type Metafile, type Plugin } from 'esbuild';

const { devDependencies } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

const isVendored = (specifier: string): boolean =>
  Object.hasOwn(devDependencies, specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/'));

const fileName = (specifier: string): string => specifier.replace(/^@|\.m?js$/g, '').replaceAll('/', '-');

const imported = new Set<string>();

/** Points imports at the copies. `folder` leads to dist/vendor from the file that is built. */
export function vendoredImports(folder: string): Plugin {
  return {
    name: 'vendored imports',
    setup: (build) =>
      build.onResolve({ filter: /^[@a-z]/ }, ({ path, kind }) => {
        if (kind === 'entry-point' || !isVendored(path)) return undefined;
        imported.add(path);
        return { path: `${folder}/${fileName(path)}.cjs`, external: true };
      }),
  };
}

export const builtinModule = (name: string): string => `process.getBuiltinModule(${JSON.stringify(name)})`;

const BUILTINS_WITHOUT_REQUIRE: Plugin = {
  name: 'built-in modules without require',
  setup(build) {
    build.onResolve({ filter: /^[a-z]/ }, ({ path }) => (isBuiltin(path) ? { path, namespace: 'builtin' } : undefined));
    build.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = ${builtinModule(path)};`,
    }));
  },
};

/** Tables stay in files, to be read only when needed. No two copies share one, since @exodus/bytes uses them up. */
async function copy(specifier: string): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints: [{ in: specifier, out: fileName(specifier) }],
    outdir: 'dist/vendor',
    outExtension: { '.js': '.cjs' },
    assetNames: `${fileName(specifier)}/[name]-[hash]`,
    loader: { '.json': 'copy' },
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // The `main` of jsonc-parser hides its imports from a bundler.
    mainFields: ['module', 'main'],
    // libxml2 takes the path that it has for a browser, which asks for no module and no file.
    ...(specifier.startsWith('libxml2-wasm') && {
      define: { 'globalThis.process': 'undefined', 'import.meta.url': '""' },
      charset: 'utf8',
    }),
    metafile: true,
    logLevel: 'warning',
    plugins: [BUILTINS_WITHOUT_REQUIRE],
  });
  return metafile;
}

/** Copies what the builds before it have imported. */
export const buildVendor = (): Promise<Metafile[]> => Promise.all([...imported].map(copy));
