import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { type BuildOptions, build } from 'esbuild';

const POLYFILL = 'dist/polyfill.js';
/** The promised size of the polyfill, gzipped. */
const MOST_BYTES = 110_000;

const FOR_BROWSERS = {
  bundle: true,
  platform: 'browser',
  target: 'es2022',
  logLevel: 'warning',
} satisfies BuildOptions;

export async function buildBrowser(): Promise<void> {
  const banner = { js: '/*! xsltkit, under the MIT licence */' };
  const small = { ...FOR_BROWSERS, minify: true, banner };
  await Promise.all([
    build({ ...small, entryPoints: ['browser/index.ts'], outfile: 'dist/browser.js', format: 'esm' }),
    build({ ...small, entryPoints: ['browser/index.ts'], outfile: 'dist/browser.cjs', format: 'cjs' }),
    build({ ...small, entryPoints: ['browser/polyfill.ts'], outfile: POLYFILL, format: 'iife' }),
  ]);
  // It exports nothing, but TypeScript checks that an import has declarations.
  writeFileSync('dist/polyfill.d.ts', 'export {};\n');
  const { length } = gzipSync(readFileSync(POLYFILL));
  if (length > MOST_BYTES) {
    throw new Error(`${POLYFILL} is ${length} bytes gzipped, over ${MOST_BYTES}: see engine/habits/parts.ts`);
  }
}
