import { isSameResource, type Resource } from '../../base/resource.js';
import { DetachedDocument } from '../../tree/detached.js';
import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';

/** What is parsed and not kept, such as an ill-formed document, stays in the heap. This much of it is borne. */
const WASTE_BYTES = 16 * 1024 * 1024;

export interface LoadedDocument {
  readonly source: DocumentSource;
  readonly root: number;
}

/**
 * What the earlier attempts at a job have parsed. The source stays in the tree. Each other document is appended again
 * when it is asked for, so that every node has the number that it would have in a run that never stopped.
 */
export class KeptDocuments {
  /** 0 if the source is not in the tree. */
  sourceRoot = 0;
  /** The remote documents, by who asked for what. Unlike a file, one cannot change during a job. */
  readonly fetched = new Map<string, DocumentSource>();
  private readonly documents = new Map<string, { resource: Resource | undefined; nodes: DetachedDocument }>();
  /** How much of the tree's tables the source uses. */
  private strings = 0;
  private scopes = 1;
  private heapCeiling = 0;

  constructor(private readonly tree: Tree) {}

  restore(source: DocumentSource): number | undefined {
    return this.find(source)?.appendTo(this.tree);
  }

  /** Ends an attempt: keeps what it loaded, and leaves only the source in the tree. */
  rewind(sourceRoot: number, loaded: Iterable<LoadedDocument>): void {
    const { tree } = this;
    if (this.sourceRoot === 0 && sourceRoot !== 0) this.keepSource(sourceRoot);
    for (const { source, root } of loaded) {
      if (this.find(source) !== undefined) continue;
      this.documents.set(source.uri, { resource: source.resource, nodes: new DetachedDocument(tree, root) });
      this.heapCeiling += 4 * (source.resource?.bytes.length ?? 0);
    }
    if (this.sourceRoot === 0 || tree.heap.used > this.heapCeiling) {
      this.sourceRoot = 0;
      this.documents.clear();
      tree.clear();
      return;
    }
    tree.count = tree.end[this.sourceRoot];
    tree.documents = tree.documents.filter(({ root }) => root <= this.sourceRoot);
    tree.strings.length = this.strings;
    tree.scopes.length = this.scopes;
    tree.namespaceNodes = undefined;
  }

  private find({ uri, resource }: DocumentSource): DetachedDocument | undefined {
    const kept = this.documents.get(uri);
    const isSame = kept !== undefined && (kept.resource === resource || isSameResource(kept.resource, resource));
    return isSame ? kept.nodes : undefined;
  }

  private keepSource(root: number): void {
    const { tree } = this;
    this.sourceRoot = root;
    this.heapCeiling = 2 * tree.heap.used + WASTE_BYTES;
    this.strings = 0;
    this.scopes = 1;
    for (let node = root + 1; node < tree.end[root]; node++) {
      if (tree.kind(node) === Kind.Element) this.scopes = Math.max(this.scopes, tree.extra[node] + 1);
      else this.strings = Math.max(this.strings, -tree.start[node]);
    }
  }
}
