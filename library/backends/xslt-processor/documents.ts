import { type XDocument, XNode } from 'xslt-processor';
import { baseUriOf, originOf, xmlSource } from '../../../engine/documents.js';
import { type Reference, XsltError } from '../../../engine/host.js';
import type { RunEnvironment } from '../../../engine/run.js';
import { type ParsedDocument, readDocument } from '../foreign/documents.js';
import { nodesOf, textOf } from './nodes.js';

/** The documents of one run, and document() (XSLT 1.0, section 12.1). */
export class Documents {
  private readonly origins = new Map<unknown, [document: ParsedDocument, node: number]>();
  private readonly roots = new Map<ParsedDocument | string, XDocument>();
  /** By reference, since each one must pass the access rules. */
  private readonly answers = new Map<string, XDocument[]>();

  constructor(private readonly environment: RunEnvironment) {}

  twinsOf(document: ParsedDocument): Map<number, XNode> {
    const twins = nodesOf(document, 'document');
    for (const [node, twin] of twins) this.origins.set(twin, [document, node]);
    return twins;
  }

  /** Gives the root of a document, which is the same one each time. */
  add(document: ParsedDocument): XDocument {
    const key = document.uri || document;
    if (!this.roots.has(key)) this.roots.set(key, this.twinsOf(document).get(document.root) as XDocument);
    return this.roots.get(key) as XDocument;
  }

  /** Takes the operands as the package has them, and the module of the call. */
  load(hrefs: unknown, baseNodes: unknown, module: ParsedDocument): XDocument[] {
    const [baseNode] = [baseNodes].flat();
    const roots = [hrefs].flat().flatMap((item) => {
      const href = (item instanceof XNode ? textOf(item) : String(item ?? '')).split('#')[0];
      const home = this.origins.get(baseNode ?? item);
      if (href === '') return this.add(home?.[0] ?? module);
      const suppliers = [home, this.origins.get(item)].flatMap((each) => (each ? originOf(each[0].tree, each[1]) : []));
      const base = home === undefined ? module.uri : baseUriOf(home[0].tree, home[1]);
      return this.answer({ href, base, referrers: [module.uri, ...suppliers], purpose: 'document' });
    });
    return [...new Set(roots)];
  }

  private answer(reference: Reference): XDocument[] {
    const key = JSON.stringify(reference);
    if (!this.answers.has(key)) this.answers.set(key, this.read(reference));
    return this.answers.get(key) as XDocument[];
  }

  /** A document that cannot be had is an empty node-set, unless a rule or a limit forbids it. */
  private read(reference: Reference): XDocument[] {
    const { environment } = this;
    try {
      const resource = environment.loader.load(reference);
      return [this.roots.get(resource.uri) ?? this.add(readDocument(xmlSource(resource), environment))];
    } catch (error) {
      if (!(error instanceof XsltError) || ['ACCESS_DENIED', 'LIMIT_EXCEEDED'].includes(error.code)) throw error;
      environment.report({ kind: 'warning', text: error.message, cause: error });
      return [];
    }
  }
}
