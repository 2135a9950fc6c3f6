/** What document() reads in run after run, such as a stylesheet's tables, is kept parsed while its files stay the same. */
import { LoadLog, type PastLoad } from '../../base/load-log.js';
import { Recent } from '../../base/recent.js';
import { isSameResource, ownCopy, type Resource } from '../../base/resource.js';
import { DetachedDocument } from '../../tree/detached.js';
import type { DocumentSource } from '../../xml/document-source.js';
import type { Machine } from '../machine/machine.js';

interface Kept {
  readonly resource: Resource;
  readonly loads: readonly PastLoad[];
  readonly nodes: DetachedDocument;
}

const MOST_BYTES = 32 * 1024 * 1024;
/** One document may not push out all the others. */
const MOST_BYTES_OF_ONE = MOST_BYTES / 2;
const BYTES_OF_A_NODE = 48;
const BYTES_OF_AN_ENTRY = 512;

/** For all the machines of a thread. Most documents are read only once, so at first only their key is noted. */
const documents = new Recent<Kept | 'seen'>(MOST_BYTES);
let machines = 0;

/** The nodes hold a machine's names and are stripped by its rules, so it alone can use them. */
function keyOf(machine: Machine, uri: string, isModule: boolean): string {
  const { limits, parse } = machine.job.environment;
  const serial = machine.declaration('serial', () => ++machines);
  return JSON.stringify([serial, uri, isModule, parse, Object.values({ ...limits, time: 0 })]);
}

/** Appends a document to the machine's tree and returns its root, as `source.read` does. */
export function readOrRestore(machine: Machine, source: DocumentSource, isModule: boolean): number {
  const { tree, strip } = machine;
  const { environment } = machine.job;
  const { resource } = source;
  if (resource === undefined) return source.read(tree, environment, strip);
  const key = keyOf(machine, source.uri, isModule);
  const known = documents.get(key);
  if (known === undefined || (known !== 'seen' && !isSameResource(known.resource, resource))) {
    documents.set(key, 'seen', BYTES_OF_AN_ENTRY);
    return source.read(tree, environment, strip);
  }
  const log = new LoadLog(environment);
  if (known !== 'seen' && log.confirms(known.loads)) return known.nodes.appendTo(tree);

  const textFrom = tree.heap.used;
  const root = source.read(tree, log.environment, strip);
  // The text is held as it was loaded, as it was decoded, and as it lies in the heap.
  const bytes = BYTES_OF_AN_ENTRY + 3 * (tree.heap.used - textFrom) + BYTES_OF_A_NODE * (tree.end[root] - root);
  if (log.isRepeatable && bytes <= MOST_BYTES_OF_ONE) {
    const { loads, bytes: loaded } = log.copy();
    const nodes = new DetachedDocument(tree, root, textFrom);
    documents.set(key, { resource: ownCopy(resource), loads, nodes }, bytes + loaded + nodes.stringBytes);
  }
  return root;
}
