import type { Machine } from '../../core/machine/machine.js';
import { formatOfTree } from '../../core/run/transform.js';
import type { ByteSink, ResultFormat } from '../../output/output.js';
import { raise } from '../../xdm/errors.js';
import { setImplicitZone } from '../../xdm/moment.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { collector, Receiver } from '../../xpath3/runtime/receiver.js';
import {
  type CharacterMap,
  type SerializationParameters,
  toOutputSettings,
  withAttribute,
  withCharacterMap,
  withOverrides,
} from '../../xpath3/serialize/parameters.js';
import { createResultWriter, takesItems, writeItems } from '../../xpath3/serialize/result.js';
import { Dynamic } from './dynamic.js';
import { ExtensionResults } from './extension-results.js';
import { parseName } from './names.js';

/** A result that is being written. */
interface OpenResult {
  readonly out: Receiver;
  close(): ResultFormat;
}

function openResult(machine: Machine, parameters: SerializationParameters, sink: ByteSink): OpenResult {
  if (takesItems(parameters)) {
    const out = collector(machine);
    return { out, close: () => writeItems(machine, out.items, parameters, sink) };
  }
  const writer = createResultWriter(machine.tree, parameters, sink, machine.job.environment);
  return { out: new Receiver(machine, writer, true), close: () => writer.finish() };
}

/** `isWanted` is asked before anything is delivered. */
function openPrincipal(machine: Machine, declared: SerializationParameters, isWanted: () => boolean): OpenResult {
  const { destination, output } = machine.job;
  const parameters = output === undefined ? declared : withOverrides(declared, output);
  if ('sink' in destination)
    return openResult(machine, parameters, { write: (chunk) => void (isWanted() && destination.sink.write(chunk)) });
  const out = collector(machine);
  out.startDocument('');
  const close = (): ResultFormat => {
    out.endDocument();
    if (isWanted()) destination.receive(machine.tree, out.items[0] as number);
    return formatOfTree(toOutputSettings(parameters));
  };
  return { out, close };
}

/** The results of one run. */
class Results {
  readonly addresses = new Set<string>();
  /** Set once an xsl:result-document has written the principal result. */
  principal: ResultFormat | undefined = undefined;
}

/** Runs the initial template or mode. */
export function writePrincipal(
  machine: Machine,
  parameters: SerializationParameters,
  run: (out: Receiver, dynamic: Dynamic) => void,
): ResultFormat {
  setImplicitZone(undefined);
  const results = machine.part(Results);
  const { out, close } = openPrincipal(machine, parameters, () => !results.addresses.has(''));
  run(out, new Dynamic(''));
  const format = close();
  machine.partIfMade(ExtensionResults)?.closeAll();
  return results.principal ?? format;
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
    values: readonly string[],
  ): { out: Receiver; dynamic: Dynamic; close(): void } {
    const { machine, data } = this.site;
    if (outer.outputUri === undefined)
      raise('XTDE1480', 'xsl:result-document cannot be used while a variable or a function is evaluated');
    const parameters = this.site.cached(JSON.stringify([format, values]), () => this.parametersFor(format, values));
    const results = machine.part(Results);
    if (results.addresses.size === results.addresses.add(href).size)
      raise('XTDE1490', `two results have the address "${href}"`);
    const target =
      href === '' ? undefined : machine.job.openSecondary(href, { append: false, referrer: data.moduleUri });
    const result =
      target === undefined ? openPrincipal(machine, parameters, () => true) : openResult(machine, parameters, target);
    const close = (): void => {
      const written = result.close();
      if (target === undefined) results.principal = written;
      else target.close(written);
    };
    return { out: result.out, dynamic: outer.withOutput(href), close };
  }

  private parametersFor(format: string | undefined, values: readonly string[]): SerializationParameters {
    const { formats, names, characters } = this.settings;
    const { scope } = this.site;
    const name = format === undefined ? '' : parseName(format, scope)?.expanded;
    const declared =
      formats.find(([known]) => known === name)?.[1] ??
      (format === undefined ? {} : raise('XTDE1460', `there is no xsl:output named "${format}"`));
    return names.reduce(
      (parameters, each, index) => withAttribute(parameters, each, values[index], scope),
      withCharacterMap(declared, characters),
    );
  }
}
