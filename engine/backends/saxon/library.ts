/** The part of saxon-js that is used here. It ships no types. */
import { loadPackage } from '../../load-package.js';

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
  internalTransform(stylesheet: Sef, source: Node, options: object): void;
  XdmMap: new () => XdmMap;
  XError: new (message: string, code: string) => Error;
  XS: { QName: { fromParts(prefix: string, uri: string, local: string): unknown } };
  XPath: {
    evaluate(expression: string, context: Node | null, options: object): unknown;
    sefToJSON(node: Node | null, indent: false): Sef;
  };
}

let library: SaxonJs | undefined;

export function saxon(): SaxonJs {
  library ??= loadPackage<SaxonJs>('saxon-js');
  return library;
}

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
export function transform(stylesheetInternal: Sef, sourceNode: Node, options: object): unknown {
  const checked = saxon().checkOptions({ ...options, stylesheetInternal, sourceNode });
  saxon().internalTransform(stylesheetInternal, sourceNode, checked);
  return checked.principalResult;
}
