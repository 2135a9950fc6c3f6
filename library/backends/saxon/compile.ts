import { createHash } from 'node:crypto';
import { XsltError } from '../../../engine/host.js';
import type { RunEnvironment } from '../../../engine/run.js';
import type { CompileSettings } from '../backend.js';
import { loadDocument, type ParsedDocument } from '../foreign/documents.js';
import type { StaticValue } from '../static-values.js';
import { Adapter } from './adapter.js';
import { checkConfined, checkStaticValues } from './confinement.js';
import { translated } from './errors.js';
import { linked, type Sef, saxon, transform } from './library.js';
import { markupOf } from './markup.js';
import { Session } from './session.js';
import { asExpressions } from './static-parameters.js';
import { moduleUri, referenceTo } from './uris.js';

/** The version of `StoredStylesheet`. It is part of the key, so an entry of another version is never read. */
const FORMAT_VERSION = 2;

interface StoredStylesheet {
  readonly version: number;
  /** The other modules, by the URIs that were asked for. */
  readonly modules: [uri: string, digest: string][];
  readonly sef: Sef;
}

let compiler: Sef | undefined;

/** Of the module as parsed, so that a change in one of its entities counts. */
function digestOf(module: ParsedDocument, more = ''): string {
  return createHash('sha256').update(`${module.uri}\n`).update(markupOf(module, true)).update(more).digest('hex');
}

function runCompiler(session: Session, environment: RunEnvironment): Sef {
  const { XdmMap, XS, XPath, getPlatform } = saxon();
  const [main] = session.modules;
  compiler ??= linked(getPlatform().resource('compiler'));
  const stylesheetParams = new XdmMap();
  stylesheetParams.inSituPut(XS.QName.fromParts('', '', 'staticParameters'), [new XdmMap()]);
  const result = transform(compiler, session.domOf(main, moduleUri(main)), {
    destination: 'application',
    initialMode: 'compile-complete',
    templateParams: { 'Q{}options': { noXPath: false } },
    stylesheetParams,
    deliverMessage: (message: Node) => environment.report({ kind: 'warning', text: message.textContent ?? '' }),
  });
  return XPath.sefToJSON(([result].flat()[0] as Node).firstChild, false);
}

/** The stored form, if it is whole and every module is as it was. The modules are read under the access rules. */
function restore(
  bytes: Uint8Array,
  main: ParsedDocument,
  environment: RunEnvironment,
): { sef: Sef; modules: ParsedDocument[] } | undefined {
  const modules = [main];
  try {
    const stored: StoredStylesheet = JSON.parse(Buffer.from(bytes).toString());
    if (stored?.version !== FORMAT_VERSION) return undefined;
    for (const [uri, digest] of stored.modules) {
      const module = loadDocument(referenceTo(uri, modules, 'stylesheet'), environment);
      if (digestOf(module) !== digest) return undefined;
      modules.push(module);
    }
    return { sef: stored.sef, modules };
  } catch (error) {
    if (error instanceof XsltError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** `modules` has the main one. Each that is read is added to it, even if compiling fails. */
export function compile(
  modules: ParsedDocument[],
  given: ReadonlyMap<string, StaticValue>,
  environment: RunEnvironment,
  { store, distrustsParameters }: CompileSettings,
): Sef {
  const [main] = modules;
  const values = asExpressions(given);
  const check = (module: ParsedDocument): void => {
    checkConfined(module);
    if (distrustsParameters) checkStaticValues(module, given);
  };
  check(main);
  const identity = () => digestOf(main, JSON.stringify([...values]));
  const key = store ? `saxon ${FORMAT_VERSION} ${saxon().getProcessorInfo().productVersion} ${identity()}` : '';
  const bytes = store?.get(key);
  const restored = bytes && restore(bytes, main, environment);
  if (restored !== undefined) {
    for (const module of restored.modules.slice(1)) {
      check(module);
      modules.push(module);
    }
    return restored.sef;
  }

  const session = new Session(environment, modules, { adapter: new Adapter(main, values), check });
  let sef: Sef;
  try {
    sef = session.perform(() => runCompiler(session, environment));
  } catch (error) {
    throw translated(error, session, true);
  }
  // What a static expression read as text, or did not find, could change unnoticed.
  if (store !== undefined && ![...session.reads.values()].includes(undefined)) {
    const digests = [...session.reads].map(([uri, module]): [string, string] => [
      uri,
      digestOf(module as ParsedDocument),
    ]);
    const stored: StoredStylesheet = { version: FORMAT_VERSION, modules: digests, sef };
    store.put(key, Buffer.from(JSON.stringify(stored)));
  }
  return sef;
}
