import { ExprContext, type XDocument, type XmlParser, type XNode, Xslt } from 'xslt-processor';
import { placeOf, Tree } from '../../../engine/documents.js';
import { limitExceeded, ResourcePending, XsltError } from '../../../engine/host.js';
import type { Job, Parameter } from '../../../engine/run.js';
import { readDocument } from '../foreign/documents.js';
import { Documents } from './documents.js';
import type { Module, Modules } from './modules.js';
import { nodesOf, textOf } from './nodes.js';

/** Each level holds several promises, so far fewer fit in memory than with the native engine. */
const DEEPEST = 10_000;

/** What the package makes the context of each expression with. */
interface Converter {
  exprContextToXPathContext(context: ExprContext): { functions: Record<string, (...values: unknown[]) => unknown> };
  adaptXNode(node: XNode): unknown;
}

interface SortItem {
  key: { value: string | number; order: string }[];
}

/** The package compares text by UTF-16 code units. The bytes of UTF-8 have the order of code points. */
function compareKeys(left: SortItem, right: SortItem): number {
  for (const [index, { value, order }] of left.key.entries()) {
    const other = right.key[index].value;
    const isText = typeof value === 'string' && typeof other === 'string';
    const sign = isText
      ? Buffer.compare(Buffer.from(value), Buffer.from(other))
      : Number(value > other) - Number(value < other);
    if (sign !== 0) return order === 'descending' ? -sign : sign;
  }
  return 0;
}

/** One run of the package, made to read through our loader, report to our caller, and keep to the limits. */
export class Transformation extends Xslt {
  /** Where each node of the stylesheet came from. */
  private readonly origins = new Map<XNode, [Module, number]>();
  private readonly documents: Documents;
  /** The module of the instruction that is running. */
  private module: Module;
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
    this.module = modules.main;
    this.documents = new Documents(job.environment);
    // Its `documentLoader` gets neither the node that holds an address nor, for an attribute, the address.
    const converter: Converter = Reflect.get(this.xPath, 'nodeConverter');
    const convert = converter.exprContextToXPathContext.bind(converter);
    converter.exprContextToXPathContext = (context) => {
      const converted = convert(context);
      converted.functions.document = (_, hrefs, base) =>
        this.document(hrefs, base).map((root) => converter.adaptXNode(root));
      return converted;
    };
    Reflect.set(this.xPath, 'xPathSortByKey', compareKeys);
    this.warningsCallback = (...parts) => job.environment.report({ kind: 'warning', text: parts.join(' ') });
  }

  async perform(): Promise<XDocument> {
    const { job } = this;
    const parsed = readDocument(job.source, job.environment);
    job.onSourceRead?.(parsed.tree, parsed.root);
    try {
      const source = this.documents.add(parsed);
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
    const caller = this.module;
    this.module = this.origins.get(template)?.[0] ?? caller;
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
      this.module = caller;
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

  private document(hrefs: unknown, base: unknown): XNode[] {
    try {
      return this.documents.load(hrefs, base, this.module);
    } catch (error) {
      this.interruption ??= error;
      throw error;
    }
  }

  private convert(value: Parameter, source: XDocument): unknown {
    if (typeof value !== 'object') return value;
    if ('xpath' in value) return this.xPath.xPathEval(value.xpath, new ExprContext([source]));
    const tree = new Tree(undefined, this.job.environment.limits);
    const nodes = value.nodes(tree, this.job.environment);
    const twins = new Map(tree.documents.flatMap(({ root, uri }) => [...this.documents.twinsOf({ tree, root, uri })]));
    return nodes.flatMap((node) => twins.get(node) ?? []);
  }
}
