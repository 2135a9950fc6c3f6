import { resolve } from 'node:path';
import type { BuildOptions, Plugin } from 'esbuild';
import { kernelBinary } from '../../engine/xml/simd/binary.js';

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

/** No dependency is bundled. Each keeps its own licence, and is loaded only by the code that needs it. */
export const FOR_NODE = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
} satisfies BuildOptions;
