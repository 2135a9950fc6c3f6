import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { ASSEMBLED_KERNEL, FOR_NODE } from './options.js';

/** The entries share their chunks, so that the library and the plugin have one XsltError and one cache. */
export function buildLibrary(): Promise<unknown> {
  return build({
    ...FOR_NODE,
    entryPoints: { index: 'engine/index.ts', server: 'server/index.ts', 'service-worker': 'server/pool/worker.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    format: 'esm',
    splitting: true,
    plugins: [ASSEMBLED_KERNEL],
  });
}

export function buildPlayground(): Promise<unknown> {
  return build({
    entryPoints: ['app.ts', 'app.css', 'index.html'].map((file) => `server/playground/client/${file}`),
    outdir: 'dist/playground',
    loader: { '.html': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'warning',
  });
}

/** `npm run typecheck` finds type errors. This only writes the declarations. */
export async function buildTypes(): Promise<void> {
  const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
  const child = spawn(process.execPath, [compiler, '--project', 'scripts/build/tsconfig.types.json'], {
    stdio: 'inherit',
  });
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error('the type declarations could not be written');
}
