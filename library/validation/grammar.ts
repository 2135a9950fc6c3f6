import { TIMED_OUT, withTimeout } from '#platform';
import { type DocumentSource, Tree } from '../../engine/documents.js';
import { type Limits, limitExceeded, XsltError } from '../../engine/host.js';
import type { RunEnvironment } from '../../engine/run.js';
import {
  findingAt,
  invalidSchema,
  Paths,
  type Report,
  type Schema,
  type SchemaEnvironment,
  warningOf,
} from '../../engine/schemas.js';
import { escapeText, type Section } from '../../engine/schematron/svrl.js';
import { GrammarFiles } from './grammar-files.js';
import { type Complaint, type GrammarKind, Libxml2 } from './libxml2.js';
import { plainText } from './plain-text.js';

/** WebAssembly's memory never shrinks, so an instance that a large document has grown past this is dropped. */
const MOST_KEPT_BYTES = 96 * 1024 * 1024;
const NAMES = { xsd: 'XML Schema', rng: 'RELAX NG' };

function inTime<T>(limits: Limits, work: () => T): T {
  try {
    return limits.time === Number.POSITIVE_INFINITY ? work() : withTimeout(work, limits.time);
  } catch (error) {
    if (error === TIMED_OUT) throw limitExceeded('time', limits);
    if (!['RuntimeError', 'RangeError'].includes((error as Error).name)) throw error;
    throw new XsltError('LIMIT_EXCEEDED', 'the schema or the document is too large or too deep for libxml2');
  }
}

/** An XML Schema or a RELAX NG grammar. */
class Grammar implements Schema {
  readonly isGrammar = true;
  private idle: Libxml2 | undefined = undefined;

  constructor(
    private readonly kind: GrammarKind,
    private readonly uri: string,
    private readonly files: GrammarFiles,
  ) {}

  /** Gives the errors of the imports that it has done without. */
  async compile(limits: Limits): Promise<XsltError[]> {
    const { files } = this;
    const library = await Libxml2.start(this.kind, files.texts);
    let first: Complaint | undefined;
    const isSound = inTime(limits, () =>
      library.compile(files.main, (complaint) => {
        if (!complaint.isWarning) first ??= complaint;
      }),
    );
    const missed = [...files.failures].flatMap(([name, error]) => (library.asked.has(name) ? error : []));
    if (isSound) {
      this.idle = library;
      return missed;
    }
    const { text = `this is not a sound ${NAMES[this.kind]} schema`, file = '', line = 0 } = first ?? {};
    throw missed[0] ?? files.laterFeature() ?? invalidSchema(files.restore(text), files.place(file, line));
  }

  async check(source: DocumentSource, environment: RunEnvironment, report: Report): Promise<void> {
    const { limits } = environment;
    while (this.idle === undefined) await this.compile(limits);
    const tree = new Tree(undefined, limits);
    const root = source.read(tree, environment);
    const library = this.idle;
    this.idle = undefined;
    const draft = inTime(limits, () => this.examine(library, tree, root, report.draft()));
    if (library.bytes <= MOST_KEPT_BYTES) this.idle = library;
    report.append(draft);
  }

  private examine(library: Libxml2, tree: Tree, root: number, report: Report): Report {
    const { text, elements } = plainText(tree, root);
    const nodes: number[] = [];
    const before = report.errors;
    const hear = ({ text, isWarning, node }: Complaint): number => {
      const severity = isWarning ? 'warning' : 'error';
      if (!report.admits(severity)) return 0;
      report.findings.push({ severity, text, path: '', schema: this.uri });
      nodes.push(node);
      return node;
    };
    const { status, elements: numbers } = library.validate(text, hear);
    if (status < 0 && nodes.length === 0)
      throw new XsltError('LIMIT_EXCEEDED', 'the document is too large or too deep for libxml2');
    if (status !== 0 && report.errors === before)
      hear({ text: 'The document does not fit the schema.', isWarning: false, node: 0, file: '', line: 0 });
    const paths = new Paths({ tree });
    const attributes = { name: NAMES[this.kind] };
    const section: Section = { attributes, events: [{ attributes: { context: '/' } }] };
    for (const [index, node] of nodes.entries()) {
      const { path: _, ...what } = report.findings[index];
      const finding = findingAt(paths, elements[numbers.get(node) ?? 0] ?? root, root, what);
      const labels = { role: finding.severity, location: finding.path, test: 'false()' };
      report.findings[index] = finding;
      section.events.push({ isReport: false, attributes: labels, markup: escapeText(finding.text), notes: [] });
    }
    report.sections.push(section);
    return report;
  }
}

/** Throws `ResourcePending` before it returns its promise. */
export function compileGrammar(kind: GrammarKind, main: DocumentSource, reading: SchemaEnvironment): Promise<Schema> {
  const grammar = new Grammar(kind, main.uri, new GrammarFiles(main, reading));
  return grammar.compile(reading.limits).then((missed) => {
    for (const error of missed) reading.report(warningOf(error, error.uri));
    return grammar;
  });
}
