import { joinBytes, utf8Text } from '#platform';
import type { DocumentSource } from '../engine/documents.js';
import { BROWSER_HABITS } from '../engine/habits/browser/preset.js';
import { DEFAULT_LIMITS, XsltError } from '../engine/host.js';
import { type OutputSettings, type ResultFormat, Runner, UTF_8 } from '../engine/run.js';
import { type CompileEnvironment, GeneratedProgram, readStylesheet } from '../engine/xslt1.js';
import { showMessage } from './console.js';
import { load } from './loader.js';

export const ENVIRONMENT: CompileEnvironment = {
  loader: { load },
  limits: DEFAULT_LIMITS,
  // A result becomes a string, so it lacks no character whatever encoding it names.
  habits: { ...BROWSER_HABITS, serialization: { ...BROWSER_HABITS.serialization, findCharset: () => UTF_8 } },
  parse: {},
  report: showMessage,
};

const AS_DECLARED: OutputSettings = { omitXmlDeclaration: true };
const AS_HTML: OutputSettings = { method: 'html' };

/** A result, for the browser's own parsers to read. */
export interface Result {
  readonly text: string;
  readonly method: ResultFormat['method'];
  /** The one that xsl:output names. */
  readonly encoding: string | undefined;
}

function openSecondary(href: string): never {
  throw new XsltError('ACCESS_DENIED', `a browser cannot write the further result "${href}"`);
}

/** A compiled stylesheet. */
export class Stylesheet {
  /** Whether other files went into it. */
  readonly hasLoads: boolean;
  private readonly output: OutputSettings;
  private readonly runner: Runner;

  constructor(main: DocumentSource) {
    const analysis = readStylesheet(main, ENVIRONMENT, {});
    this.hasLoads = analysis.modules.size > 1;
    this.output = analysis.manifest.output;
    this.runner = new Runner(new GeneratedProgram(analysis));
  }

  /** With `prefersHtml`, the method is html unless the stylesheet names another. */
  transform(source: DocumentSource, parameters: ReadonlyMap<string, string>, prefersHtml = false): Result {
    const chunks: Uint8Array[] = [];
    const { method } = this.runner.run({
      source,
      parameters,
      environment: ENVIRONMENT,
      destination: { sink: { write: (chunk) => void chunks.push(chunk.slice()) } },
      output: prefersHtml && this.output.method === undefined ? AS_HTML : AS_DECLARED,
      openSecondary,
    });
    const text = utf8Text(chunks.length === 1 ? chunks[0] : joinBytes(chunks));
    // Chromium takes one line feed from the end. Where libxslt adds one, the preset has left that out.
    const isBare = method === 'text' || (method !== 'html' && this.output.indent === false);
    return { text: isBare && text.endsWith('\n') ? text.slice(0, -1) : text, method, encoding: this.output.encoding };
  }
}
