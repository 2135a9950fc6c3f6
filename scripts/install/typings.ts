/** Compiles programs against the installed declarations, which are checked too. */
import { strict as assert } from 'node:assert';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, type Project } from './project.js';

const NODE_TYPES = { types: ['node'], typeRoots: [join(CHECKOUT, 'node_modules/@types')] };

async function compile(user: Project, compiler: string, files: string[], options: object): Promise<string> {
  const compilerOptions = { strict: true, noEmit: true, skipDefaultLibCheck: true, types: [], ...options };
  user.write('tsconfig.json', JSON.stringify({ compilerOptions, files }));
  return user.run(compiler, '--listFiles');
}

/** `older` is TypeScript 5, in which `commonjs` means the resolution that ignores `exports`. */
export async function useTypes(user: Project, older: string): Promise<void> {
  const current = join(CHECKOUT, 'node_modules/.bin/tsc');
  const setups: [compiler: string, extensions: string[], options: object][] = [
    [older, ['ts'], { module: 'commonjs' }],
    [current, ['cts', 'mts'], { module: 'node16' }],
    [current, ['ts'], { module: 'esnext', moduleResolution: 'bundler', lib: ['es2022'] }],
  ];
  for (const [compiler, extensions, options] of setups) {
    const copies = (name: string): string[] =>
      extensions.map((extension) => {
        copyFileSync(user.path(`${name}.ts.txt`), user.path(`typed-${name}.${extension}`));
        return `typed-${name}.${extension}`;
      });
    assert.doesNotMatch(await compile(user, compiler, copies('library'), options), /@types\/node/);
    await compile(user, compiler, copies('library'), { ...options, ...NODE_TYPES });
    assert.doesNotMatch(await compile(user, compiler, copies('browser'), options), /@types\/node/);
    // fastify's own declarations do not pass under every one of these.
    const forFastify = { ...options, ...NODE_TYPES, esModuleInterop: true, skipLibCheck: true };
    await compile(user, compiler, copies('server'), forFastify);
  }
}
