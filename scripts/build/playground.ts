import { readFileSync, writeFileSync } from 'node:fs';
import { build, type Metafile } from 'esbuild';
import { POLICY } from '../../playground/policy.js';
import { samples } from '../../playground/samples.js';

const CLIENT = 'playground/client';
const FOLDER = 'dist/playground';

/** The folder is a whole static site. */
export async function buildPlayground(): Promise<Metafile> {
  const shared = {
    outdir: FOLDER,
    bundle: true,
    minify: true,
    target: 'es2022',
    metafile: true,
    logLevel: 'warning',
  } as const;
  const [page, worker] = await Promise.all([
    build({
      ...shared,
      entryPoints: ['app.ts', 'app.css', 'api.css'].map((file) => `${CLIENT}/${file}`),
      format: 'esm',
    }),
    build({ ...shared, entryPoints: ['browser/workbench/worker.ts', 'browser/workbench/worker3.ts'], format: 'iife' }),
  ]);
  writeFileSync(`${FOLDER}/index.html`, readFileSync(`${CLIENT}/index.html`, 'utf8').replace('%POLICY%', POLICY));
  writeFileSync(`${FOLDER}/samples.json`, JSON.stringify(samples('.')));
  return { inputs: { ...page.metafile.inputs, ...worker.metafile.inputs }, outputs: {} };
}
