import type { SecondaryResult } from '../../core/machine/job.js';
import type { Machine } from '../../core/machine/machine.js';
import { formatOfTree } from '../../core/run/transform.js';
import type { ByteSink, ResultFormat } from '../../output/output.js';
import { raise, withStandardCode } from '../../xdm/errors.js';
import { EMPTY } from '../../xdm/items.js';
import { setImplicitZone } from '../../xdm/moment.js';
import { isAbsoluteUri } from '../../xdm/uris.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { loadDocument } from '../../xpath3/functions/documents/load.js';
import { collector, Receiver } from '../../xpath3/runtime/receiver.js';
import { fromParameterElement, unlessMissing } from '../../xpath3/serialize/parameter-element.js';
import {
  type CharacterMap,
  type SerializationParameters,
  toOutputSettings,
  withAttribute,
  withCharacterMap,
  withOverrides,
  withParameters,
} from '../../xpath3/serialize/parameters.js';
import { createResultWriter, takesItems, writeItems } from '../../xpath3/serialize/result.js';
import { Dynamic } from './dynamic.js';
import { ExtensionResults } from './extension-results.js';
import { parseName } from './names.js';

/** A result that is being written. */
export interface OpenResult {
  readonly out: Receiver;
  close(): ResultFormat;
  /** Ends it with nothing delivered, and tells whether it was empty. */
  discard(): boolean;
}

export function openSerialized(machine: Machine, parameters: SerializationParameters, sink: ByteSink): OpenResult {
  if (takesItems(parameters)) {
    const out = collector(machine);
    return {
      out,
      close: () => writeItems(machine, out.items, parameters, sink),
      discard: () => out.items.length === 0,
    };
  }
  let isWanted = true;
  let size = 0;
  const write = (chunk: Uint8Array): void => {
    size += chunk.length;
    if (isWanted) sink.write(chunk);
  };
  const writer = createResultWriter(machine.tree, parameters, { write }, machine);
  const discard = (): boolean => {
    isWanted = false;
    writer.finish();
    // Even an empty result may have a declaration.
    const written = size;
    writeItems(machine, EMPTY, parameters, { write });
    return size === 2 * written;
  };
  return { out: new Receiver(machine, writer, true), close: () => writer.finish(), discard };
}

/** A result that is a document, or with no `uri` the items as they come. */
export function openUnserialized(
  machine: Machine,
  parameters: SerializationParameters,
  uri: string | undefined,
  receive: (out: Receiver) => void,
): OpenResult {
  const out = collector(machine);
  if (uri !== undefined) out.startDocument(uri);
  const close = (): ResultFormat => {
    if (uri !== undefined) out.endDocument();
    receive(out);
    return formatOfTree(toOutputSettings(parameters));
  };
  const discard = (): boolean => {
    if (uri === undefined) return out.items.length === 0;
    out.endDocument();
    const root = out.items[0] as number;
    return machine.tree.end[root] === root + 1;
  };
  return { out, close, discard };
}

/** Where the results of a run go. */
export interface Outlet {
  /** The base output URI, or '' if there is none. */
  readonly baseUri: string;
  principal(parameters: SerializationParameters): OpenResult;
  /** `uri` is `href`, made absolute if there is a base. */
  secondary(parameters: SerializationParameters, href: string, uri: string, referrer: string): OpenResult;
}

function outletOfJob(machine: Machine): Outlet {
  const { job, tree } = machine;
  const { destination, output } = job;
  return {
    baseUri: job.outputUri?.() ?? '',
    principal(declared) {
      const parameters = output === undefined ? declared : withOverrides(declared, output);
      if ('sink' in destination) return openSerialized(machine, parameters, destination.sink);
      return openUnserialized(machine, parameters, '', ({ items }) => destination.receive(tree, items[0] as number));
    },
    secondary(parameters, href, _uri, referrer) {
      // It is opened late, so that a failure that xsl:try catches seldom leaves a part of a file.
      let target: SecondaryResult | undefined;
      const open = (): SecondaryResult => (target ??= job.openSecondary(href, { append: false, referrer }));
      const result = openSerialized(machine, parameters, { write: (chunk) => open().write(chunk) });
      const close = (): ResultFormat => {
        const format = result.close();
        open().close(format);
        return format;
      };
      return { ...result, close };
    },
  };
}

/** The results of one run. */
export class Results {
  outlet: Outlet;
  readonly addresses = new Set<string>();
  /** Set once an xsl:result-document has written the principal result. */
  principal: ResultFormat | undefined = undefined;

  constructor(machine: Machine) {
    this.outlet = outletOfJob(machine);
  }
}

function sameAddress(uri: string): never {
  raise('XTDE1490', `two results have the address ${uri === '' ? 'of the principal result' : `"${uri}"`}`);
}

/** Runs the initial template or mode. */
export function writePrincipal(
  machine: Machine,
  parameters: SerializationParameters,
  run: (out: Receiver, dynamic: Dynamic) => void,
): ResultFormat {
  setImplicitZone(undefined);
  const results = machine.part(Results);
  const { baseUri } = results.outlet;
  const { out, close, discard } = results.outlet.principal(parameters);
  run(out, new Dynamic(baseUri));
  machine.partIfMade(ExtensionResults)?.closeAll();
  if (results.principal === undefined) return close();
  return discard() ? results.principal : sameAddress(baseUri);
}

/** One spelling for all the addresses of one result. */
export function resultUri(href: string, baseUri: string): string {
  const isResolved = (baseUri !== '' || isAbsoluteUri(href)) && URL.canParse(href, baseUri || undefined);
  if (href === '' || href === baseUri) return baseUri;
  return isResolved ? new URL(href, baseUri || undefined).href : href.replace(/^(\.\/)+(?=.)/, '');
}

interface Settings {
  readonly formats: readonly (readonly [string, SerializationParameters])[];
  /** Those of the attributes that are given. */
  readonly names: readonly string[];
  readonly characters: CharacterMap;
}

/** One xsl:result-document. */
export class ResultInstruction {
  constructor(
    private readonly site: CallSite,
    private readonly settings: Settings,
  ) {}

  open(
    outer: Dynamic,
    href: string,
    format: string | undefined,
    parameterDocument: string | undefined,
    values: readonly string[],
  ): { out: Receiver; dynamic: Dynamic; close(): void } {
    const { site } = this;
    if (outer.outputUri === undefined)
      raise('XTDE1480', 'xsl:result-document cannot be used while a variable or a function is evaluated');
    let parameters = site.cached(JSON.stringify([format, values]), () => this.parametersFor(format, values));
    if (parameterDocument !== undefined) {
      const read = () => fromParameterElement(site.tree, loadDocument(site, parameterDocument.trim()));
      parameters = withParameters(parameters, unlessMissing(read));
    }
    const results = site.machine.part(Results);
    const { outlet, addresses } = results;
    const uri = resultUri(href, outlet.baseUri);
    if (addresses.size === addresses.add(uri).size) sameAddress(uri);
    const isPrincipal = uri === outlet.baseUri;
    const result = isPrincipal
      ? outlet.principal(parameters)
      : outlet.secondary(parameters, href, uri, site.data.moduleUri);
    const close = (): void => {
      const written = result.close();
      if (isPrincipal) results.principal = written;
    };
    return { out: result.out, dynamic: outer.withOutput(uri), close };
  }

  private parametersFor(format: string | undefined, values: readonly string[]): SerializationParameters {
    const { formats, names, characters } = this.settings;
    const { scope } = this.site;
    const name = format === undefined ? '' : parseName(format, scope)?.expanded;
    const declared =
      formats.find(([known]) => known === name)?.[1] ??
      (format === undefined ? {} : raise('XTDE1460', `there is no xsl:output named "${format}"`));
    try {
      return names.reduce(
        (parameters, each, index) => withAttribute(parameters, each, values[index], scope),
        withCharacterMap(declared, characters),
      );
    } catch (error) {
      throw withStandardCode(error, 'XTDE0030');
    }
  }
}
