/**
 * The library is built once, as CommonJS in dist/lib, and each entry gets an ES module that passes its exports on.
 * So `import` and `require` give one XsltError and one cache.
 */
import { writeFileSync } from 'node:fs';
import type { OutputChunk } from 'rollup';
import { COMMON_JS, chunked, pathOf, staticClosure, withoutHash } from './chunks.js';
import { ENTRIES } from './entries.js';
import { EMBEDDED_STYLESHEETS } from './options.js';
import { vendoredImports } from './vendor.js';

const FOLDER = 'dist/lib';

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
  const bundle = await chunked(FOLDER, ENTRIES, [EMBEDDED_STYLESHEETS, vendoredImports('../vendor')]);
  const index = pathOf(FOLDER, 'index');
  let core: Set<string> | undefined;
  const { output } = await bundle.write({
    ...COMMON_JS,
    dir: FOLDER,
    esModule: true,
    entryFileNames: '[name].cjs',
    chunkFileNames: ({ name }) => `${withoutHash(name)}.cjs`,
    // What the main entry always loads goes in one file: it starts sooner, and its calls cross no module's exports.
    manualChunks(id, { getModuleInfo }) {
      core ??= staticClosure([index], getModuleInfo);
      return core.has(id) && id !== index ? 'core' : undefined;
    },
  });
  for (const chunk of output) if (chunk.type === 'chunk' && chunk.isEntry) writeEsModule(chunk);
}
