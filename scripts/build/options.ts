import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BuildOptions, Plugin } from 'esbuild';
import { kernelBinary } from '../../engine/xml/simd/binary.js';
import { builtinTexts } from '../../library/files/builtin-texts.js';

/** Builds other code in the place of a module. */
export function replacing(file: string, contents: string): Plugin {
  const filter = new RegExp(`${file.split('/').at(-1)}$`);
  return {
    name: `replace ${file}`,
    setup: (build) => build.onLoad({ filter }, ({ path }) => (path === resolve(file) ? { contents } : undefined)),
  };
}

export const ASSEMBLED_KERNEL = replacing(
  'engine/xml/simd/binary.ts',
  `export const kernelBinary = () => Buffer.from('${Buffer.from(kernelBinary()).toString('base64')}', 'base64');`,
);

export const EMBEDDED_STYLESHEETS = replacing(
  'library/files/builtin-texts.ts',
  `export const builtinTexts = () => (${JSON.stringify(builtinTexts())});`,
);

const ENGINE_FOLDERS = ['engine', 'library', 'platform'];

/** Stored stylesheets are keyed by this, so that none outlives the engine that compiled it. */
function engineDigest(): string {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const files = ENGINE_FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  ).filter((name) => name.endsWith('.ts'));
  const hash = createHash('sha256');
  for (const name of files.sort()) hash.update(`${name}\0`).update(readFileSync(join(root, name)));
  return hash.digest('hex').slice(0, 32);
}

/** Packages stay in files of their own, so that each is loaded only by the code that needs it: see vendor.ts. */
export const FOR_NODE = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  define: { BUILD_ID: JSON.stringify(engineDigest()) },
  logLevel: 'warning',
} satisfies BuildOptions;
