/** Finds and compiles the stylesheet of fn:transform(), with no more rights than its caller has. */
import { utf8Bytes } from '#platform';
import { withLoader } from '../../base/environment.js';
import { XsltError } from '../../base/errors.js';
import type { Reference } from '../../base/resource.js';
import type { RunEnvironment } from '../../core/machine/habits.js';
import type { Parameter } from '../../core/machine/job.js';
import type { PackageName, Program } from '../../core/machine/program.js';
import { Kind } from '../../tree/kind.js';
import { originOf } from '../../tree/location.js';
import { stringOf } from '../../xdm/canonical.js';
import { raise } from '../../xdm/errors.js';
import { type AtomicValue, isAtomic, type Sequence, typeOf } from '../../xdm/items.js';
import { baseUriOfNode } from '../../xdm/nodes/base-uri.js';
import { itemsOf } from '../../xdm/sequences.js';
import { isAbsoluteUri, resolveUri } from '../../xdm/uris.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { xmlSource } from '../../xml/parse.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { originOfSite, reading, remembered } from '../../xpath3/functions/documents/load.js';
import type { Options } from '../../xpath3/functions/options.js';
import { serializeToString } from '../../xpath3/serialize/result.js';

/** Where a stylesheet comes from. */
interface Supply {
  /** The same for supplies that give the same stylesheet. */
  readonly key: string;
  open(): DocumentSource | PackageName;
  /** The URI that a text takes for its own, and that grants nothing. */
  readonly claimed?: string;
  /** The document that a node was read from. */
  readonly origin?: string;
}

const WAYS = ['stylesheet-location', 'stylesheet-node', 'stylesheet-text', 'package-name'].flatMap((way) =>
  way === 'package-name' ? way : [way, way.replace('stylesheet', 'package')],
);

/** The one of these options that is given, if any. */
export function onlyOneOf(options: Options, names: readonly string[]): string | undefined {
  const given = names.filter((name) => options.map.get(name) !== undefined);
  if (given.length > 1) raise('FOXT0002', `the options ${given.join(' and ')} of transform() exclude each other`);
  return given[0];
}

function supplyOfText(text: string, uri: string, origin?: string): Supply {
  const open = () => xmlSource({ uri, bytes: utf8Bytes(text), charset: 'utf-8' }, 'stylesheet');
  return { key: `text ${uri} ${origin} ${text}`, open, claimed: uri, origin };
}

function supplyOf(site: CallSite, options: Options): Supply {
  const { machine, tree, data } = site;
  const way = onlyOneOf(options, WAYS) ?? raise('FOXT0002', `transform() needs one of the options ${WAYS.join(', ')}`);
  const written = options.string('stylesheet-base-uri');
  const base = written && (resolveUri(written, data.baseUri) ?? written);
  if (way.endsWith('node')) {
    const isWhole = (item: unknown): boolean => typeof item === 'number' && tree.kind(item) <= Kind.Element;
    const node = options.item<number>(way, 'a document or an element', isWhole) as number;
    const text = serializeToString(machine, node, { method: 'xml', isForString: true });
    const origin = tree.documentOf(node).isTemporary ? undefined : originOf(tree, node);
    return supplyOfText(text, base || baseUriOfNode(tree, tree.parent[node] || node), origin);
  }
  const value = options.string(way) as string;
  if (way.endsWith('text')) return supplyOfText(value, base ?? '');
  const version = options.string('package-version') ?? '*';
  if (way === 'package-name') return { key: `name ${version} ${value}`, open: () => ({ name: value, version }) };
  const reference = { href: value, ...originOfSite(site), purpose: 'stylesheet' } as const;
  const open = () => reading('FOXT0002', () => xmlSource(machine.job.environment.loader.load(reference), 'stylesheet'));
  return { key: `location ${value}`, open };
}

/** What the inner stylesheet asks for, the caller must be allowed to read too. */
function environmentFor({ machine, data }: CallSite, { claimed, origin }: Supply): RunEnvironment {
  const { environment } = machine.job;
  const { loader } = environment;
  const askers = (referrers: readonly string[]): string[] => [
    data.moduleUri,
    ...(origin === undefined ? [] : [origin]),
    ...referrers.slice(referrers[0] === claimed ? 1 : 0),
  ];
  const narrowed = (reference: Reference): Reference => {
    if (reference.base === '' && !isAbsoluteUri(reference.href)) {
      const hint = 'give transform() the option stylesheet-base-uri';
      throw new XsltError('NOT_FOUND', `cannot read ${reference.href}: the stylesheet has no base URI`, { hint });
    }
    return { ...reference, referrers: askers(reference.referrers) };
  };
  return withLoader(environment, {
    load: (reference) => loader.load(narrowed(reference)),
    list: loader.list && ((reference, recurse) => loader.list?.(narrowed(reference), recurse) as string[]),
    variables: (referrer) =>
      askers([referrer]).every((uri) => loader.variables?.(uri)) ? loader.variables?.(data.moduleUri) : undefined,
  });
}

/** A parameter's `nodes` may give any sequence to a stylesheet of 3.0. */
export const asParameters = (values: readonly (readonly [string, Sequence])[]): Map<string, Parameter> =>
  new Map(values.map(([name, value]) => [name, { nodes: () => value as number[] }]));

function keyOfStatic([name, value]: readonly [string, Sequence]): unknown {
  const items = itemsOf(value);
  if (!items.every(isAtomic)) raise('FOXT0002', `the static parameter ${name} can take only atomic values`);
  return [name, items.map((item: AtomicValue) => [typeOf(item), stringOf(item)])];
}

/** A stylesheet is compiled once in a run, unless the option `cache` says otherwise. */
export function stylesheetOf(
  site: CallSite,
  options: Options,
  statics: readonly (readonly [string, Sequence])[],
): { program: Program; environment: RunEnvironment } {
  const { machine } = site;
  const supply = supplyOf(site, options);
  const kind = `stylesheet ${JSON.stringify(statics.map(keyOfStatic))}`;
  const compile = () => {
    const environment = environmentFor(site, supply);
    return {
      program: machine.program.compile?.(supply.open(), environment, asParameters(statics)) as Program,
      environment,
    };
  };
  return options.boolean('cache') === false
    ? compile()
    : remembered(machine, kind, originOfSite(site), supply.key, compile);
}
