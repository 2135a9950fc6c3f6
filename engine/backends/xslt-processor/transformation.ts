import { ExprContext, type XDocument, type XmlParser, type XNode, Xslt } from 'xslt-processor';
import { XsltError } from '../../errors.js';
import { limitExceeded } from '../../limits.js';
import { ResourcePending } from '../../resources/resource.js';
import { DomType } from '../../tree/dom-types.js';
import { placeOf } from '../../tree/location.js';
import { Tree } from '../../tree/tree.js';
import type { Job, Parameter } from '../backend.js';
import { loadDocument, type ParsedDocument, readDocument } from '../foreign/documents.js';
import type { Module, Modules } from './modules.js';
import { nodesOf } from './nodes.js';

/** Each level holds several promises, so far fewer fit in memory than with the native engine. */
const DEEPEST = 10_000;

function textOf(node: XNode): string {
  if (node.nodeType === DomType.Text || node.nodeType === DomType.Cdata) return node.nodeValue;
  return node.childNodes.map(textOf).join('');
}

function rootOf(document: ParsedDocument): XDocument {
  return nodesOf(document, 'document').get(document.root) as XDocument;
}

/** One run of the package, made to read through our loader, report to our caller, and keep to the limits. */
export class Transformation extends Xslt {
  /** Where each node of the stylesheet came from. */
  private readonly origins = new Map<XNode, [Module, number]>();
  private readonly documents = new Map<string, XNode>();
  private readonly deadline: number;
  private depth = 0;
  /** The package swallows some errors, so one that must end the run is kept here. */
  private interruption: unknown = undefined;

  constructor(
    private readonly modules: Modules,
    private readonly job: Job,
  ) {
    super({ cData: true, escape: true, selfClosingTags: true, parameters: [] });
    this.deadline = performance.now() + job.environment.limits.time;
    // An href has become the index of its module, which the package "fetches" and then "parses".
    this.fetchFunction = async (index) => index;
    this.xmlParser = { xmlParse: (index) => this.stylesheet(modules.all[Number(index)]) } as XmlParser;
    this.documentLoader = (href) => this.document(href);
    this.warningsCallback = (...parts) => job.environment.report({ kind: 'warning', text: parts.join(' ') });
  }

  async perform(): Promise<XDocument> {
    const { job } = this;
    const parsed = readDocument(job.source, job.environment);
    job.onSourceRead?.(parsed.tree, parsed.root);
    try {
      const source = rootOf(parsed);
      this.options.parameters = [...job.parameters].map(([name, value]) => ({
        name,
        value: this.convert(value, source),
      }));
      const result = await this.xsltProcessToDocument(source, this.stylesheet(this.modules.main));
      if (this.interruption === undefined) return result;
    } catch (error) {
      this.interruption ??= this.located(error, undefined);
    }
    throw this.interruption;
  }

  protected override async xsltProcessContext(context: ExprContext, template: XNode, output?: XNode): Promise<void> {
    const { limits } = this.job.environment;
    const calls = template.localName === 'call-template' || template.localName === 'apply-templates' ? 1 : 0;
    this.depth += calls;
    try {
      const templateDepth = Math.min(limits.templateDepth, DEEPEST);
      if (this.depth > templateDepth) this.interruption ??= this.tooDeep(templateDepth);
      if (performance.now() > this.deadline) this.interruption ??= limitExceeded('time', limits);
      if (this.interruption !== undefined) throw this.interruption;
      // Lets the stack unwind, so that the depth is bounded by the limit and not by the stack.
      if (calls > 0) await undefined;
      await super.xsltProcessContext(context, template, output);
    } catch (error) {
      throw this.located(error, template);
    } finally {
      this.depth -= calls;
    }
  }

  protected override async xsltMessage(context: ExprContext, template: XNode): Promise<void> {
    const content = this.outputDocument.createDocumentFragment();
    await this.xsltChildNodes(context, template, content);
    const text = textOf(content);
    this.job.environment.report({ kind: 'message', text });
    if (template.getAttributeValue('terminate') === 'yes') {
      throw new XsltError('TERMINATED', `xsl:message ended the transformation: ${text}`);
    }
  }

  private tooDeep(templateDepth: number): XsltError {
    if (templateDepth < DEEPEST) return limitExceeded('templateDepth', this.job.environment.limits);
    return new XsltError('LIMIT_EXCEEDED', `the xslt-processor engine cannot nest more than ${DEEPEST} template calls`);
  }

  private located(thrown: unknown, template: XNode | undefined): unknown {
    if (thrown instanceof ResourcePending) return thrown;
    const message = `${Object(thrown).message ?? thrown}`;
    const error = thrown instanceof XsltError ? thrown : new XsltError('TRANSFORM_FAILED', message, { cause: thrown });
    const origin = template && this.origins.get(template);
    return origin === undefined || error.line !== undefined
      ? error
      : Object.assign(error, placeOf(origin[0].tree, origin[1]));
  }

  private stylesheet(module: Module): XDocument {
    const twins = nodesOf(module, 'stylesheet');
    for (const [node, twin] of twins) this.origins.set(twin, [module, node]);
    for (const [element, index] of module.links) twins.get(element)?.setAttribute('href', `${index}`);
    return twins.get(module.root) as XDocument;
  }

  /** The package does not say which module or node asks, so an href is relative to the main module. */
  private document(href: string): XNode | null {
    const { environment } = this.job;
    const referrers = this.modules.all.map(({ uri }) => uri);
    try {
      if (!this.documents.has(href)) {
        const reference = { href, base: this.modules.main.uri, referrers, purpose: 'document' } as const;
        this.documents.set(href, rootOf(loadDocument(reference, environment)));
      }
    } catch (error) {
      const isRecoverable = error instanceof XsltError && !['ACCESS_DENIED', 'LIMIT_EXCEEDED'].includes(error.code);
      if (isRecoverable) environment.report({ kind: 'warning', text: error.message });
      else this.interruption ??= error;
    }
    return this.documents.get(href) ?? null;
  }

  private convert(value: Parameter, source: XDocument): unknown {
    if (typeof value !== 'object') return value;
    if ('xpath' in value) return this.xPath.xPathEval(value.xpath, new ExprContext([source]));
    const tree = new Tree(undefined, this.job.environment.limits);
    const nodes = value.nodes(tree, this.job.environment);
    const twins = new Map(tree.documents.flatMap(({ root, uri }) => [...nodesOf({ tree, root, uri }, 'document')]));
    return nodes.flatMap((node) => twins.get(node) ?? []);
  }
}
