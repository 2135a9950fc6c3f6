/** The part of saxon-js that is used here. It ships no types. */
import { XsltError } from '../../../engine/host.js';
import { runningFile } from '../../base/own-files.js';
import { quietly } from '../../base/system-error.js';

/** A node of a compiled stylesheet (SEF): its kind, its children and its attributes. */
export interface Sef {
  N: string;
  C?: Sef[];
  role?: string;
  name?: string;
  value?: string;
  val?: string;
  as?: string;
  local?: string;
  global?: string;
}

/** What saxon-js reads and prints through. */
export interface Platform {
  readFile(uri: string | URL): string;
  parseXmlFromString(text: string, ...rest: unknown[]): Node;
  saxonPrint(text: string): void;
  resource(name: 'compiler'): Sef;
}

interface XdmMap {
  inSituPut(key: unknown, value: unknown[]): void;
}

interface SaxonJs {
  getPlatform(): Platform;
  getProcessorInfo(): { productVersion: string };
  checkOptions(options: object): { principalResult?: unknown };
  internalTransform(stylesheet: Sef, source: Node | undefined, options: object): void;
  XdmMap: new () => XdmMap;
  XError: new (message: string, code: string) => Error;
  XS: { QName: { fromParts(prefix: string, uri: string, local: string): unknown } };
  XPath: {
    evaluate(expression: string, context: Node | null, options: object): unknown;
    sefToJSON(node: Node | null, indent: false): Sef;
  };
}

/** Its licence is not ours, so it is loaded in a way that a bundler does not follow. */
function load(): SaxonJs {
  const fromHere = process.getBuiltinModule('node:module').createRequire(runningFile());
  const path = quietly(() => fromHere.resolve('saxon-js'));
  if (path !== undefined) return fromHere(path);
  throw new XsltError('NOT_FOUND', 'XSLT 2.0 and later, and the saxon engine, need saxon-js, which is not installed', {
    hint: 'saxon-js is never part of a bundle: run "npm install saxon-js@2.7.0" in the folder of the bundle, or above it',
  });
}

let library: SaxonJs | undefined;

export function saxon(): SaxonJs {
  library ??= load();
  return library;
}

/** An expanded name as saxon-js writes it. */
export const bracedName = (name: string): string => (name.startsWith('{') ? `Q${name}` : `Q{}${name}`);

export function* nodesOf(sef: Sef): Generator<Sef> {
  for (const rest = [sef]; rest.length > 0; ) {
    const node = rest.pop() as Sef;
    yield node;
    for (const child of node.C ?? []) rest.push(child);
  }
}

/** Gives each node the link to its parent that a run needs. */
export function linked(sef: Sef): Sef {
  for (const parentNode of nodesOf(sef)) for (const child of parentNode.C ?? []) Object.assign(child, { parentNode });
  return sef;
}

/**
 * Runs a stylesheet and returns its principal result. The documented `transform` takes only a stylesheet that
 * carries the checksum of the xslt3 command, and the compiler has no documented entry; hence the exact version.
 */
export function transform(stylesheetInternal: Sef, sourceNode: Node | undefined, options: object): unknown {
  const checked = saxon().checkOptions({ ...options, stylesheetInternal, sourceNode });
  saxon().internalTransform(stylesheetInternal, sourceNode, checked);
  return checked.principalResult;
}
