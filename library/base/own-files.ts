/** Where this package's code is running from. A bundler may have moved it into a user's file. */
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { XsltError } from '../../engine/host.js';

/** In an ES module only the stack can tell, since code that is also CommonJS cannot mention `import.meta`. */
export function runningFile(): string {
  // `node -e` has a global of this name, which is no path.
  if (typeof __filename === 'string' && isAbsolute(__filename)) return __filename;
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = 1;
    Error.prepareStackTrace = (_, [frame]) => frame.getFileName();
    const name = String(new Error().stack);
    return name.startsWith('file:') ? fileURLToPath(name) : name;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function nameOfPackage(folder: string): string | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).name;
  } catch {
    return undefined;
  }
}

function rootAbove(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  return nameOfPackage(folder) === 'xsltkit' ? folder : rootAbove(folder);
}

let found: { root: string | undefined } | undefined;

/** The folder that holds our package.json. Undefined in a user's bundle. */
export function installedRoot(): string | undefined {
  found ??= { root: rootAbove(runningFile()) };
  return found.root;
}

/** As `installedRoot`, for the commands and the service, which cannot do without their files. */
export function packageRoot(): string {
  const root = installedRoot();
  if (root !== undefined) return root;
  throw new XsltError('NOT_FOUND', 'the service and the commands need the files of the xsltkit package', {
    hint: 'they cannot be bundled: mark xsltkit as external, and install it beside the bundle',
  });
}
