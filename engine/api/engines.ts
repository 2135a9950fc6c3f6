import { asBuffer } from '#platform';
import type { Backend, EngineName } from '../backends/backend.js';
import { nativeBackend } from '../backends/native.js';
import { XsltError } from '../errors.js';
import type { Resource } from '../resources/resource.js';
import { Kind } from '../tree/kind.js';
import { XSLT_NAMESPACE } from '../tree/names.js';
import type { Call } from './call.js';
import { attributeValue, childrenOf, readQuietly } from './inspect.js';
import type { OpenedSource } from './source.js';

const OTHER_VERSION = /version\s*=\s*["'](?!1[."'])/;

/** True for nearly every 1.0 stylesheet, which is then not parsed twice. */
function mentionsOnlyVersion1(resource: Resource | undefined): boolean {
  if (resource === undefined || resource.bytes.subarray(0, 4).includes(0)) return false;
  return !OTHER_VERSION.test(asBuffer(resource.bytes).toString('latin1'));
}

function declaredVersion(main: OpenedSource, call: Call): number {
  if (mentionsOnlyVersion1(main.resource)) return 1;
  const { tree, root } = readQuietly(main.document, call);
  const element = childrenOf(tree, root).find((node) => tree.kind(node) === Kind.Element) ?? 0;
  const isSimplified = tree.name(element).uri !== XSLT_NAMESPACE;
  return Number(attributeValue(tree, element, 'version', isSimplified ? XSLT_NAMESPACE : ''));
}

/** It may throw `ResourcePending`. */
export function chooseEngine(main: OpenedSource, call: Call): EngineName {
  const { engine: asked = 'auto', nativeOnly } = call.settings.options;
  const engine = asked !== 'auto' ? asked : declaredVersion(main, call) >= 2 ? 'saxon' : 'native';
  if (engine === 'native' || nativeOnly === undefined) return engine;
  const why = asked === 'auto' ? 'XSLT 2.0 and later need the saxon engine, which' : `the ${engine} engine`;
  throw new XsltError('ACCESS_DENIED', `${why} is not allowed for this stylesheet: ${nativeOnly}`);
}

export async function loadBackend(engine: EngineName): Promise<Backend> {
  if (engine === 'native') return nativeBackend;
  if (engine === 'saxon') return (await import('../backends/saxon.js')).saxonBackend;
  return (await import('../backends/xslt-processor.js')).xsltProcessorBackend;
}
