import { XsltError } from '../../base/errors.js';
import { ResourcePending } from '../../base/resource.js';
import { baseUriOf, originOf } from '../../tree/location.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { xmlSource } from '../../xml/parse.js';
import { evaluatePointer } from '../../xml/xinclude/pointer.js';
import type { NodeSet, Value } from '../machine/function-definition.js';
import type { Machine } from '../machine/machine.js';
import { unionOver } from '../nodes/node-sets.js';
import { isNodes, NO_NODES, stringOf } from '../values/values.js';
import { readOrRestore } from './unchanged-documents.js';

/** Where a reference is resolved from, and the documents that answer for it. */
interface Origin {
  readonly base: string;
  readonly referrers: readonly string[];
}

function absolute(href: string, base: string): string {
  if (href === '') return base;
  return URL.canParse(href, base || undefined) ? new URL(href, base || undefined).href : href;
}

/** Goes on past a URL that has not been fetched, so that all the others are fetched with it. */
function askForAll(nodes: NodeSet, answer: (node: number) => NodeSet): NodeSet[] {
  const answers: NodeSet[] = [];
  let pending: ResourcePending | undefined;
  for (const node of nodes) {
    try {
      answers.push(answer(node));
    } catch (error) {
      if (!(error instanceof ResourcePending)) throw pending ?? error;
      pending ??= error;
    }
  }
  if (pending !== undefined) throw pending;
  return answers;
}

/** document() (XSLT 1.0, section 12.1), for one run. */
export class Documents {
  /** By module and base URI, then by the string that was asked for. */
  private readonly answers = new Map<string, Map<string, NodeSet>>();

  constructor(private readonly machine: Machine) {}

  load(value: Value, baseNode: number | undefined, moduleUri: string, baseUri: string, at: number): NodeSet {
    const { machine } = this;
    const { tree } = machine;
    if (baseNode === 0 && !machine.habits.emptyBaseIsStylesheet) {
      machine.warn('the second argument of document() is empty, so there is no base URI and nothing is loaded', at);
      return NO_NODES;
    }
    const fromModule: Origin = { base: baseUri, referrers: [moduleUri] };
    const originAt = (node: number): Origin =>
      node === 0 || tree.documentOf(node).isTemporary
        ? fromModule
        : { base: baseUriOf(tree, node), referrers: [moduleUri, originOf(tree, node)] };
    if (isNodes(value)) {
      const answers = askForAll(value, (node) => {
        const { base, referrers } = originAt(baseNode ?? node);
        const askers = baseNode === undefined ? referrers : [...referrers, ...originAt(node).referrers];
        return this.answer(tree.stringValue(node), { base, referrers: askers }, at);
      });
      return unionOver(tree, answers, (nodes) => nodes);
    }
    const href = stringOf(machine, value);
    if (href === '' && baseNode) return [tree.root(baseNode)];
    return this.answer(href, originAt(baseNode ?? 0), at);
  }

  private answer(href: string, origin: Origin, at: number): NodeSet {
    const { base, referrers } = origin;
    const asker = referrers.length === 1 && referrers[0] === base ? base : JSON.stringify(origin);
    const known = this.answers.get(asker) ?? new Map<string, NodeSet>();
    let nodes = known.get(href);
    if (nodes === undefined) {
      nodes = this.recovering(href, at, () => this.select(href, origin));
      this.answers.set(asker, known.set(href, nodes));
    }
    return nodes;
  }

  /** A document that cannot be had is an empty node-set, unless a rule or a limit forbids it. */
  private recovering(href: string, at: number, load: () => NodeSet): NodeSet {
    try {
      return load();
    } catch (error) {
      if (!(error instanceof XsltError) || error.code === 'LIMIT_EXCEEDED') throw error;
      if (error.code === 'ACCESS_DENIED' && !this.machine.habits.deniedDocumentsAreEmpty) throw error;
      const line = error.line === undefined ? '' : ` (line ${error.line}, column ${error.column})`;
      this.machine.warn(`document() cannot load "${href}": ${error.message}${line}`, at, error);
      return NO_NODES;
    }
  }

  private select(reference: string, origin: Origin): NodeSet {
    const { machine } = this;
    const hash = reference.indexOf('#');
    if (hash < 0) return [this.root(reference, origin)];
    const root = this.root(reference.slice(0, hash), origin);
    const pointer = reference.slice(hash + 1);
    const path = /^xpointer\((.*)\)$/s.exec(pointer)?.[1];
    if (pointer === '') return [root];
    if (path === undefined) {
      const selected = evaluatePointer(machine.tree, root, pointer, machine.job.environment);
      return Array.isArray(selected) ? selected : NO_NODES;
    }
    const found = machine.expression(path, machine.program.manifest.site)(root, 1, 1, root, 0);
    return isNodes(found) ? found : NO_NODES;
  }

  private root(href: string, { base, referrers }: Origin): number {
    const { machine } = this;
    const question = machine.kept && `${referrers.join(' ')}\n${base}\n${href}`;
    const fetched = question && machine.kept?.fetched.get(question);
    if (fetched) return this.rootOf(fetched);
    const { job, program } = machine;
    const uri = absolute(href, base);
    // A document may always read itself. Any other is asked of the loader even when it is here, for the access rules.
    const isOwn = referrers.includes(uri);
    const module = isOwn ? program.module(uri) : undefined;
    const isSource = (candidate: string): boolean =>
      candidate === job.source.uri && (candidate !== '' || referrers.length > 1);
    if (isOwn && isSource(uri)) return machine.sourceRoot;
    const source = module ?? xmlSource(job.environment.loader.load({ href, base, referrers, purpose: 'document' }));
    if (isSource(source.uri)) return machine.sourceRoot;
    if (question && !module && /^https?:/.test(source.uri)) machine.kept?.fetched.set(question, source);
    return this.rootOf(source, module !== undefined);
  }

  private rootOf(source: DocumentSource, isModule = false): number {
    const { machine } = this;
    machine.documents ??= new Map();
    const loaded = machine.documents;
    let root = loaded.get(source.uri)?.root;
    if (root === undefined) {
      root = machine.kept?.restore(source) ?? readOrRestore(machine, source, isModule);
      loaded.set(source.uri, { source, root });
    }
    return root;
  }
}
