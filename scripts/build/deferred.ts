/**
 * An import that ends with the comment `// deferred` is loaded, synchronously, when one of its members is first read.
 * Unbuilt, it is an ordinary import. It has the form `import * as name`, or `import name` for a CommonJS package.
 */
import { readFile } from 'node:fs/promises';
import type { Plugin } from 'esbuild';

const MARKED = /^.*; \/\/ deferred\r?$/gm;
const IMPORT = /^import (\* as )?(\w+) from ('[^']+');/;

/** Gives an expression whose value is the module, or its default export. */
type Load = (quotedSpecifier: string, isDefault: boolean) => string;

function rewritten(line: string, load: Load): string {
  const [, star, name, specifier] = IMPORT.exec(line) ?? [];
  if (name === undefined) throw new Error(`only "import * as name" and "import name" can be deferred: ${line}`);
  const module = `(${name}Module ??= ${load(specifier, star === undefined)})`;
  return `let ${name}Module; const ${name} = new Proxy({}, { get: (_, key) => ${module}[key] });`;
}

export function deferredImports(load: Load): Plugin {
  return {
    name: 'deferred imports',
    setup: (build) =>
      build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        const source = await readFile(path, 'utf8');
        const contents = source.replace(MARKED, (line) => rewritten(line, load));
        return contents === source ? undefined : { contents, loader: 'ts' };
      }),
  };
}
