import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { minify } from '@swc/core';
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
  const small = { ...FOR_BROWSERS, minify: true, banner, inject: ['browser/globals/standard.ts'] };
  const inject = [...small.inject, 'browser/globals/window.ts'];
  await Promise.all([
    build({ ...small, entryPoints: ['browser/index.ts'], outfile: 'dist/browser.js', format: 'esm' }),
    build({ ...small, entryPoints: ['browser/index.ts'], outfile: 'dist/browser.cjs', format: 'cjs' }),
    build({ ...small, entryPoints: ['browser/web/index.ts'], outdir: 'dist/web', format: 'esm', splitting: true }),
    build({ ...small, entryPoints: ['browser/polyfill.ts'], outfile: POLYFILL, format: 'iife', inject }),
  ]);
  // It exports nothing, but TypeScript checks that an import has declarations.
  writeFileSync('dist/polyfill.d.ts', 'export {};\n');
  // The names that swc gives to variables compress better than esbuild's.
  const { code } = await minify(readFileSync(POLYFILL, 'utf8'), {
    compress: false,
    mangle: true,
    ecma: 2022,
    format: { asciiOnly: true, comments: 'some' },
  });
  writeFileSync(POLYFILL, code);
  const { length } = gzipSync(code);
  if (length > MOST_BYTES) {
    throw new Error(`${POLYFILL} is ${length} bytes gzipped, over ${MOST_BYTES}: see engine/habits/parts.ts`);
  }
}
