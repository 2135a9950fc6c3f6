import { XsltError } from '../../base/errors.js';
import { askForAll, documentRoot, type Origin } from '../../core/documents/document-root.js';
import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import { NO_NODES, unionOver } from '../../core/nodes/node-sets.js';
import { isNodes, stringOf } from '../../core/values/conversions.js';
import { baseUriOf, originOf } from '../../tree/location.js';
import { evaluatePointer } from '../../xml/xinclude/pointer.js';
import type { Xslt1Machine } from '../program.js';

/** document() (XSLT 1.0, section 12.1), for one run. */
export class Documents {
  /** By module and base URI, then by the string that was asked for. */
  private readonly answers = new Map<string, Map<string, NodeSet>>();

  constructor(private readonly machine: Xslt1Machine) {}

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
    if (hash < 0) return [documentRoot(machine, reference, origin)];
    const root = documentRoot(machine, reference.slice(0, hash), origin);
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
}
