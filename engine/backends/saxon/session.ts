import { asBuffer, TIMED_OUT, withTimeout } from '#platform';
import type { Environment } from '../../environment.js';
import { XsltError } from '../../errors.js';
import { limitExceeded } from '../../limits.js';
import type { Reference, Resource } from '../../resources/resource.js';
import { encodingOfMark } from '../../xml/encoding.js';
import { xmlSource } from '../../xml/parse.js';
import { toUtf8 } from '../../xml/source-text.js';
import { type ParsedDocument, readDocument } from '../foreign/documents.js';
import { checkConfined } from './confinement.js';
import { saxon } from './library.js';
import { markupOf } from './markup.js';

/** saxon-js needs an absolute base URI, so a document that has none is given this one. */
const NOWHERE = 'xsltkit-unnamed:/';
const UNNAMED_MODULE = `${NOWHERE}(stylesheet)`;

export function moduleUri({ uri }: ParsedDocument): string {
  return uri || UNNAMED_MODULE;
}

export function withoutPlaceholders(text: string): string {
  return text.replaceAll(NOWHERE, '');
}

/** The reference for a URI that saxon-js has already resolved. It cannot say which module asks, so all of them do. */
export function referenceTo(uri: string, modules: readonly ParsedDocument[], purpose: Reference['purpose']): Reference {
  return { href: withoutPlaceholders(uri), base: '', referrers: modules.map((module) => module.uri), purpose };
}

function textOf(resource: Resource): string {
  const named = { name: resource.charset?.toUpperCase() ?? 'UTF-8', mark: 0, isNamed: true };
  return asBuffer(toUtf8(resource, encodingOfMark(resource.bytes) ?? named)).toString();
}

/** One synchronous piece of work by saxon-js, during which it reads through our loader and parser, and prints nothing. */
export class Session {
  /** Each URI that was asked for, with the document if it was read as XML. */
  readonly reads = new Map<string, ParsedDocument | undefined>();
  /** The last error of ours that saxon-js was given. It may catch one, or wrap it in its own. */
  failure: XsltError | undefined = undefined;
  /** A pending fetch or a passed limit. The stylesheet cannot catch it. */
  private interruption: unknown = undefined;
  /** saxon-js reads a file as text, and then parses that text if it wants XML. */
  private lastRead: { uri: string; text: string; parse(): ParsedDocument } | undefined = undefined;
  private readonly ownParse = saxon().getPlatform().parseXmlFromString.bind(saxon().getPlatform());

  /** While a stylesheet is compiled, each module that is read is added to `modules`. */
  constructor(
    private readonly environment: Environment,
    readonly modules: ParsedDocument[],
    private readonly purpose: 'stylesheet' | 'document',
  ) {}

  /** A document in the DOM of saxon-js. */
  domOf(document: ParsedDocument, uri = document.uri || NOWHERE): Node {
    const dom = this.ownParse(markupOf(document, this.purpose === 'stylesheet'));
    return Object.assign(dom, { _saxonBaseUri: uri, _saxonDocUri: document.uri || undefined });
  }

  perform<Result>(work: () => Result): Result {
    const { limits } = this.environment;
    const platform = saxon().getPlatform();
    const { readFile, parseXmlFromString, saxonPrint } = platform;
    const { log, warn } = console;
    // Its XPath parser warns on the console, where a command has its result.
    console.log = console.warn = (...parts) => this.print(parts.join(' '));
    platform.readFile = (uri) => this.guarded(() => this.read(String(uri)));
    platform.parseXmlFromString = (text, ...rest) => this.guarded(() => this.parse(text, rest));
    platform.saxonPrint = (text) => this.print(String(text));
    try {
      const isTimed = this.purpose === 'document' && Number.isFinite(limits.time);
      const result = isTimed ? withTimeout(work, limits.time) : work();
      if (this.interruption === undefined) return result;
    } catch (error) {
      if (error === TIMED_OUT) throw limitExceeded('time', limits);
      if (this.interruption === undefined) throw error;
    } finally {
      Object.assign(platform, { readFile, parseXmlFromString, saxonPrint });
      Object.assign(console, { log, warn });
    }
    throw this.interruption;
  }

  /** saxon-js turns only errors of its own class into dynamic errors, which doc-available() and xsl:try expect. */
  private guarded<Result>(work: () => Result): Result {
    if (this.interruption !== undefined) throw this.interruption;
    try {
      return work();
    } catch (error) {
      if (error instanceof saxon().XError) throw error;
      if (error instanceof XsltError && error.code !== 'LIMIT_EXCEEDED') {
        this.failure = error;
        throw new (saxon().XError)(error.message, 'FODC0002');
      }
      this.interruption = error;
      throw error;
    }
  }

  private read(uri: string): string {
    const { environment, modules, purpose } = this;
    if (!this.reads.has(uri)) this.reads.set(uri, undefined);
    const unnamed = uri === UNNAMED_MODULE ? modules[0] : undefined;
    if (unnamed !== undefined) this.lastRead = { uri, text: markupOf(unnamed, true), parse: () => unnamed };
    else {
      const resource = environment.loader.load(referenceTo(uri, modules, purpose));
      const parse = (): ParsedDocument => readDocument(xmlSource(resource, purpose), environment);
      this.lastRead = { uri, text: textOf(resource), parse };
    }
    return this.lastRead.text;
  }

  private parse(text: string, rest: unknown[]): Node {
    const { lastRead } = this;
    this.lastRead = undefined;
    if (lastRead?.text !== text) return this.ownParse(text, ...rest);
    const document = lastRead.parse();
    this.reads.set(lastRead.uri, document);
    if (this.purpose === 'stylesheet') {
      checkConfined(document);
      this.modules.push(document);
    }
    return this.domOf(document, lastRead.uri);
  }

  /** It indents the stack that it prints with an error, which the error itself replaces. */
  private print(text: string): void {
    if (/^\s/.test(text)) return;
    this.environment.report({ kind: text.startsWith('fn:trace') ? 'message' : 'warning', text });
  }
}
