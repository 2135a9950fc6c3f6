import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, type Plugin, transform } from 'esbuild';
import type { OutputChunk } from 'rollup';
import { inAscii } from '../../engine/codegen/code.js';
import { COMMON_JS, chunked, pathOf, staticClosure, withoutHash } from './chunks.js';
import { FOR_NODE, replacing } from './options.js';
import { vendoredImports } from './vendor.js';

const FOLDER = 'dist/commands';
const CORE = 'core.cjs';
/** Every start of a command reads the whole core. */
const MOST_CORE_BYTES = 451_000;

/** Makes the core a function, which cli/launch.ts calls. */
async function writeCore({ code, map }: OutputChunk): Promise<string> {
  const minified = await transform(`${code}\n//# sourceMappingURL=${map?.toUrl()}`, {
    format: 'cjs',
    target: FOR_NODE.target,
    minify: true,
    lineLimit: 200,
    sourcemap: true,
    sourcesContent: false,
    banner: '(function (exports, require, __filename, launcherImport) {',
    footer: '})',
  });
  // esbuild leaves regular expressions as written.
  const source = inAscii(minified.code);
  if (source.length > MOST_CORE_BYTES) {
    throw new Error(`${FOLDER}/core.js is ${source.length} bytes, over ${MOST_CORE_BYTES}: see cli/core.ts`);
  }
  writeFileSync(`${FOLDER}/core.js`, source);
  writeFileSync(`${FOLDER}/core.js.map`, minified.map);
  rmSync(`${FOLDER}/${CORE}.map`);
  rmSync(`${FOLDER}/${CORE}`);
  return source;
}

/** Returns the source of the core: see cli/core.ts. */
async function bundle(): Promise<string> {
  const chunks = await chunked(FOLDER, { entry: 'cli/core.ts' }, [
    replacing('cli/setup/import-module.ts', 'export const importModule = launcherImport;'),
    vendoredImports('../vendor'),
  ]);
  let core: Set<string> | undefined;
  const { output } = await chunks.write({
    ...COMMON_JS,
    dir: FOLDER,
    sourcemapExcludeSources: true,
    entryFileNames: '[name].cjs',
    chunkFileNames: ({ name }) => `${withoutHash(name)}.cjs`,
    manualChunks(id, { getModuleInfo }) {
      core ??= staticClosure([pathOf(FOLDER, 'entry')], getModuleInfo);
      return core.has(id) ? 'core' : undefined;
    },
  });
  return writeCore(output.find(({ fileName }) => fileName === CORE) as OutputChunk);
}

/** V8 caches only the functions that have run, so the cache is taken from a process that did some ordinary work. */
export function makeCodeCache(): void {
  const scratch = mkdtempSync(join(tmpdir(), 'xsltkit-build-'));
  // V8 refuses a cache that was made with other flags.
  const env = { ...process.env, NODE_OPTIONS: undefined };
  const run = spawnSync(process.execPath, ['scripts/build/warm-up.cjs', scratch], { env });
  rmSync(scratch, { recursive: true, force: true });
  if (run.status !== 0) console.warn(`The commands will start slowly, since their warm-up failed:\n${run.stderr}`);
}

/** The launcher uses no package. An import that it only passes on its way would be missing from a user's install. */
const withoutPackages: Plugin = {
  name: 'without-packages',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[@a-z][^:]*$/ }, ({ kind, path }) =>
      kind === 'entry-point' ? undefined : { path, external: true, sideEffects: false },
    ),
};

export async function buildCommands(): Promise<void> {
  const source = await bundle();
  const bundleId = createHash('sha256').update(source).digest('hex').slice(0, 16);
  await build({
    ...FOR_NODE,
    entryPoints: ['cli/launch.ts', 'cli/own-code-cache.ts'],
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    external: ['./own-code-cache.cjs'],
    format: 'cjs',
    define: { BUNDLE_ID: JSON.stringify(bundleId) },
    plugins: [withoutPackages],
  });
  writeFileSync('dist/batch-thread.cjs', "require('./launch.cjs').load().batchThread();\n");
  writeFileSync('dist/exec-engine.cjs', "require('./launch.cjs').load([]).execEngine(process.argv[2]);\n");
}
