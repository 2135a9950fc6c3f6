import { Kind, placeOf, Tree, XSLT_NAMESPACE, xmlSource } from '../engine/documents.js';
import type { Place, Resource } from '../engine/host.js';
import type { RunEnvironment } from '../engine/run.js';

export interface LaterVersion {
  readonly version: string;
  readonly place: Place;
}

/** The version that a module declares, and where, if it is 2.0 or later. */
export function laterVersionOf(module: Resource, environment: RunEnvironment): LaterVersion | undefined {
  const tree = new Tree(undefined, environment.limits);
  let top = xmlSource(module, 'stylesheet').read(tree, { ...environment, report() {} });
  while (tree.kind(top) !== Kind.Element) top++;
  const wanted = tree.name(top).uri === XSLT_NAMESPACE ? '' : XSLT_NAMESPACE;
  for (let node = top + 1; node <= top + tree.size[top]; node++) {
    const { uri, local } = tree.name(node);
    if (uri === wanted && local === 'version' && Number(tree.value(node)) >= 2) {
      return { version: tree.value(node).trim(), place: placeOf(tree, top) };
    }
  }
  return undefined;
}

/** The same environment, which tells of each module of a later version that is loaded through it. */
export function watchingVersions<Given extends RunEnvironment>(
  given: Given,
  onLater: (later: LaterVersion) => void,
): Given {
  const load: typeof given.loader.load = (reference) => {
    const resource = given.loader.load(reference);
    const later = reference.purpose === 'stylesheet' ? laterVersionOf(resource, given) : undefined;
    if (later !== undefined) onLater(later);
    return resource;
  };
  return { ...given, loader: { load } };
}
