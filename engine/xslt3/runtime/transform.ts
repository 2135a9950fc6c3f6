/** fn:transform() (F&O 3.1, section 17.2.2). The inner run shares its caller's tree, so every item passes as it is. */
import { type Message, XsltError } from '../../base/errors.js';
import type { RunEnvironment } from '../../core/machine/habits.js';
import type { Job, Start } from '../../core/machine/job.js';
import { Machine } from '../../core/machine/machine.js';
import type { Linked } from '../../core/machine/program.js';
import { TreeOutput } from '../../core/results/tree-output.js';
import { TreeBuilder } from '../../tree/builder.js';
import { Kind } from '../../tree/kind.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import { XdmArray } from '../../xdm/array.js';
import { Type } from '../../xdm/atomic-types.js';
import { stringOf } from '../../xdm/canonical.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import { type Atomic, FunctionItem, type Item, type QName, type Sequence, typeOf } from '../../xdm/items.js';
import { MapBuilder, type XdmMap } from '../../xdm/map.js';
import { Builder } from '../../xdm/nodes/builder.js';
import { itemsOf } from '../../xdm/sequences.js';
import { resolveUri } from '../../xdm/uris.js';
import type { CallSite } from '../../xpath3/functions/call-site.js';
import { convertOne, Options } from '../../xpath3/functions/options.js';
import type { ParameterList } from './dynamic.js';
import { Expressions } from './expressions.js';
import { PROPERTIES } from './properties.js';
import { Results } from './results.js';
import { GatheredResults } from './transform-results.js';
import { asParameters, onlyOneOf, stylesheetOf } from './transform-stylesheet.js';

/** How transform() starts a stylesheet. */
export interface Invocation {
  readonly kind: 'template' | 'mode' | 'function';
  /** What templates are applied to. */
  readonly items: readonly Item[];
  readonly parameters: ParameterList;
  readonly tunnel: ParameterList;
  /** Calls the initial function. */
  call(): Sequence;
}

const nameIn = (options: Options, option: string): QName | undefined =>
  (options.atomic(option, Type.QName) as Atomic<QName> | undefined)?.value;

/** An option that is a map from names to values. */
function namedValues(options: Options, option: string): [name: string, value: Sequence][] {
  return [...(options.innerMap(option)?.entries() ?? [])].map(([key, value]) => {
    if (typeOf(key) !== Type.QName) raise('FOXT0002', `the keys of the option ${option} must be of type xs:QName`);
    return [(key as Atomic<QName>).value.expanded, value];
  });
}

function checkRequirements({ tree }: CallSite, options: Options): void {
  const version = options.atomic('xslt-version', Type.Decimal);
  if (version !== undefined && Number(stringOf(version)) > 3) raise('FOXT0001', 'there is no XSLT later than 3.0 here');
  for (const [name, value] of namedValues(options, 'requested-properties')) {
    const local = name.replace(`{${XSLT_NAMESPACE}}`, '');
    if (local === name || local === 'version' || !Object.hasOwn(PROPERTIES, local)) continue;
    const wanted = stringOf(convertOne(tree, `the property xsl:${local}`, value, Type.AnyAtomic));
    const word = /^(yes|no)$/.test(PROPERTIES[local])
      ? wanted.replace(/^(true|1)$/, 'yes').replace(/^(false|0)$/, 'no')
      : wanted;
    if (word !== PROPERTIES[local])
      raise('FOXT0001', `the property xsl:${local} is "${PROPERTIES[local]}", not "${word}"`);
  }
}

function callFunction(machine: Machine, { uri, local }: QName, values: readonly Sequence[]): Sequence {
  const variables = values.map((_, index) => `argument${index}`);
  const text = `Q{${uri}}${local}(${variables.map((name) => `$${name}`).join()})`;
  const site = { ...machine.program.manifest.site, variables, purpose: 'evaluate' } as const;
  let call: Linked | undefined;
  try {
    // A brace would end the name early.
    if (!/[{}]/.test(uri)) call = new Expressions(machine).compile(text, site);
  } catch (error) {
    if (!isCatchable(error)) throw error;
  }
  if (call === undefined) raise('XTDE0041', `there is no public function ${local} of ${values.length} arguments`);
  return call(undefined, 0, 0, 1, ...values);
}

function invocationOf(machine: Machine, options: Options, source: number): Invocation {
  const entry = onlyOneOf(options, ['initial-template', 'initial-mode', 'initial-function']);
  const selector = onlyOneOf(options, ['source-node', 'initial-match-selection']);
  const values = options.item<XdmArray>('function-params', 'an array', (item) => item instanceof XdmArray);
  if ((entry === 'initial-function') !== (values !== undefined)) {
    raise('FOXT0002', 'the options initial-function and function-params go together');
  }
  if (entry === 'initial-mode' && selector === undefined) {
    raise('FOXT0002', 'the option initial-mode needs source-node or initial-match-selection');
  }
  const isTemplate = entry === 'initial-template' || selector === undefined;
  return {
    kind: entry === 'initial-function' ? 'function' : isTemplate ? 'template' : 'mode',
    items: itemsOf(options.map.get('initial-match-selection') ?? source),
    parameters: namedValues(options, 'template-params').flat(),
    tunnel: namedValues(options, 'tunnel-params').flat(),
    call: () => callFunction(machine, nameIn(options, 'initial-function') as QName, values?.members() ?? []),
  };
}

/** The source as the inner stylesheet's xsl:strip-space leaves it. */
function stripped({ tree, strip, habits, program }: Machine, node: number): number {
  if (!program.manifest.spaceRules.some((rule) => rule.strip) || tree.kind(node) !== Kind.Root) return node;
  const { uri, unparsedEntities, isTemporary } = tree.documentOf(node);
  const out = new TreeOutput(tree, habits.serialization, new TreeBuilder(tree, uri, strip));
  out.copy(node);
  return Object.assign(tree.documentOf(out.finish()), { unparsedEntities, isTemporary }).root;
}

function silenced(environment: RunEnvironment): RunEnvironment {
  const report = (message: Message): void => void (message.kind === 'warning' && environment.report(message));
  return { ...environment, report };
}

/** For exsl:document and its like. */
function refuseFile(href: string): never {
  const hint = 'use xsl:result-document, whose results transform() returns';
  throw new XsltError('ACCESS_DENIED', `cannot write ${href}: transform() writes no file`, { hint });
}

/** The machine is not ended, since a function item among the results may go on using it. */
function run(outer: Machine, machine: Machine, start: Start, invocation: Invocation): void {
  const [own, callers] = [machine.part(Builder), outer.part(Builder)];
  own.serials = callers.serials;
  try {
    machine.link(JSON.stringify(['start', start, [], invocation.kind]))(invocation);
  } catch (error) {
    throw machine.errorTrace.explain(error, error, machine.program);
  } finally {
    callers.serials = own.serials;
  }
}

export function transform(site: CallSite, map: XdmMap): XdmMap {
  const { tree, data } = site;
  const options = new Options(tree, map);
  const nodeIn = (option: string) => options.item<number>(option, 'a node', (item) => typeof item === 'number');
  const finish = options.item<FunctionItem>('post-process', 'a function of two arguments', (item) => {
    return item instanceof FunctionItem && item.arity === 2;
  });
  checkRequirements(site, options);
  const { program, environment } = stylesheetOf(site, options, namedValues(options, 'static-params'));
  const machine = new Machine(program, tree);
  const given = nodeIn('source-node');
  const source = given === undefined ? 0 : stripped(machine, given);
  const context = nodeIn('global-context-item') ?? (source && tree.root(source));
  const invocation = invocationOf(machine, options, source);
  const usual = invocation.kind === 'template' ? `{${XSLT_NAMESPACE}}initial-template` : undefined;
  const start: Start = {
    template: nameIn(options, 'initial-template')?.expanded ?? usual,
    mode: nameIn(options, 'initial-mode')?.expanded,
    hasNoSource: context === 0,
  };
  // It has its source already, and its results are gathered, so it touches no other part of a job.
  machine.begin({
    source: { uri: 'transform:source' },
    parameters: asParameters(namedValues(options, 'stylesheet-params')),
    start,
    openSecondary: refuseFile,
    environment: options.boolean('enable-messages') === false ? silenced(environment) : environment,
  } as unknown as Job);
  machine.setSource(context);
  const base = options.string('base-output-uri') ?? '';
  const baseUri = base && (resolveUri(base, data.baseUri) ?? base);
  const results = new GatheredResults(
    machine,
    baseUri,
    options.string('delivery-format'),
    options.innerMap('serialization-params'),
  );
  machine.part(Results).outlet = results;
  run(site.machine, machine, start, invocation);
  const all = new MapBuilder();
  for (const [uri, value] of results.values) all.set(uri, finish?.call(uri, value) ?? value);
  return all.finish();
}
