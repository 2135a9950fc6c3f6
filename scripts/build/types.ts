/**
 * tsc writes a declaration file for each source, and API Extractor keeps what an entry exports. So a user's compiler
 * reads none of our internals, which need Node's types. `npm run typecheck` is what finds type errors.
 */
import { execFile } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { PUBLIC_ENTRIES } from './entries.js';

const SCRATCH = 'dist/declarations';
const TYPED = { ...PUBLIC_ENTRIES, browser: 'browser/index.ts', web: 'browser/web/index.ts' };

/** Lets the declarations compile whatever the user's `lib` and `types`. Each interface merges with the real one. */
const PREAMBLE = `/// <reference lib="es2022" />
declare global {
  interface URL { href: string }
  interface AbortSignal { readonly aborted: boolean }
}
`;
const BROWSER_PREAMBLE = '/// <reference lib="es2022" />\n/// <reference lib="dom" />\n';

async function declareSources(): Promise<void> {
  const project = 'dist/tsconfig.json';
  const compilerOptions = { declaration: true, emitDeclarationOnly: true, noCheck: true, outDir: resolve(SCRATCH) };
  const include = Object.values(TYPED).map((path) => resolve(path));
  writeFileSync(project, JSON.stringify({ extends: resolve('tsconfig.json'), compilerOptions, include }));
  const compiler = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
  await promisify(execFile)(process.execPath, [compiler, '--project', project]);
  rmSync(project);
}

function extract(source: string): string {
  const entry = resolve(SCRATCH, source.replace(/\.ts$/, '.d.ts'));
  const extracted = resolve(SCRATCH, 'extracted.d.ts');
  const compilerOptions = { module: 'nodenext', lib: ['es2023', 'dom'], types: ['node'], skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] }, skipLibCheck: true },
      dtsRollup: { enabled: true, untrimmedFilePath: extracted },
      newlineKind: 'lf',
    },
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
  });
  const messageCallback = (message: { logLevel: string; handled: boolean }): void => {
    message.handled = message.logLevel !== 'error';
  };
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded) {
    throw new Error(`the declarations of ${source} could not be written`);
  }
  const preamble = source.startsWith('browser/') ? BROWSER_PREAMBLE : PREAMBLE;
  // TypeScript 5 refuses `#private` at its default target.
  return preamble + readFileSync(extracted, 'utf8').replace(/^ *#private;\n/gm, '');
}

export async function buildTypes(): Promise<void> {
  await declareSources();
  for (const [name, source] of Object.entries(TYPED)) {
    const declarations = extract(source);
    // Nothing in them is nominal, so the types of the two forms are interchangeable.
    for (const extension of ['d.ts', 'd.cts']) writeFileSync(`dist/${name}.${extension}`, declarations);
  }
  rmSync(SCRATCH, { recursive: true });
}
