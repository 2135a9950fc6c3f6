import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { inAscii } from '../../engine/compiler/codegen/code.js';
import { deferredImports } from './deferred.js';
import { ASSEMBLED_KERNEL, FOR_NODE, replacing } from './options.js';
import { vendoredImports } from './vendor.js';

const BUNDLE = 'dist/commands.js';

/** One file, because each further one costs start-up time. It is a function that cli/launch.ts calls. */
function bundle(): Promise<unknown> {
  return build({
    ...FOR_NODE,
    entryPoints: ['cli/main.ts'],
    outfile: BUNDLE,
    format: 'cjs',
    minify: true,
    lineLimit: 200,
    supported: { 'dynamic-import': false },
    sourcemap: 'linked',
    sourcesContent: false,
    banner: { js: "(function (module, require, __filename, launcherImport) {'use strict';" },
    footer: { js: '})' },
    plugins: [
      ASSEMBLED_KERNEL,
      replacing('cli/setup/import-module.ts', 'export const importModule = launcherImport;'),
      vendoredImports('./vendor'),
      deferredImports((specifier) => `require(${specifier})`),
    ],
  });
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

export async function buildCommands(): Promise<void> {
  await bundle();
  // esbuild leaves regular expressions as written.
  const source = inAscii(readFileSync(BUNDLE, 'utf8'));
  writeFileSync(BUNDLE, source);
  const bundleId = createHash('sha256').update(source).digest('hex').slice(0, 16);
  await build({
    ...FOR_NODE,
    entryPoints: ['cli/launch.ts', 'cli/own-code-cache.ts'],
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    external: ['./own-code-cache.cjs'],
    format: 'cjs',
    define: { BUNDLE_ID: JSON.stringify(bundleId) },
  });
  writeFileSync('dist/batch-thread.cjs', "require('./launch.cjs').load().batchThread();\n");
  writeFileSync('dist/exec-engine.cjs', "require('./launch.cjs').load([]).execEngine(process.argv[2]);\n");
}
