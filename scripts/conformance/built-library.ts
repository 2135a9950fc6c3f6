import { existsSync } from 'node:fs';

type Library = typeof import('../../library/index.js');

/** The library as users get it: dist/, not the source. */
export async function loadBuiltLibrary(): Promise<Library> {
  const entry = new URL('../../dist/index.js', import.meta.url);
  if (!existsSync(entry)) throw new Error('dist/ is missing: run `npm run build` first');
  return import(entry.href);
}
