import { TIMED_OUT, withTimeout } from '#platform';
import { membersOf, readerOf } from '../../../engine/core/documents/collections.js';
import { xmlSource } from '../../../engine/documents.js';
import { limitExceeded, XsltError } from '../../../engine/host.js';
import type { RunEnvironment } from '../../../engine/run.js';
import { type ParsedDocument, readDocument } from '../foreign/documents.js';
import type { Adapter } from './adapter.js';
import { saxon } from './library.js';
import { markupOf } from './markup.js';
import { answer, isRequest, textOf } from './requests.js';
import { NOWHERE, referenceTo, UNNAMED_MODULE } from './uris.js';

/** What a session needs when its work is to compile. */
export interface Compiling {
  readonly adapter: Adapter;
  /** Throws for a module that may not be used. */
  check(module: ParsedDocument): void;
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
  private readonly collections = new Map<string, unknown[]>();
  private readonly ownParse = saxon().getPlatform().parseXmlFromString.bind(saxon().getPlatform());

  /** While a stylesheet is compiled, each module that is read is added to `modules`. */
  constructor(
    private readonly environment: RunEnvironment,
    readonly modules: ParsedDocument[],
    private readonly compiling?: Compiling,
  ) {}

  private get purpose(): 'stylesheet' | 'document' {
    return this.compiling === undefined ? 'document' : 'stylesheet';
  }

  /** A message with the expressions that the stylesheet has, in place of the adapted ones. */
  asWritten(message: string): string {
    const originals = [...(this.compiling?.adapter.originals ?? [])];
    return originals.reduce((text, [adapted, original]) => text.replaceAll(adapted, () => original), message);
  }

  /** collection(), which gives the same items each time. There is no default collection. */
  collection(uri: unknown): unknown[] {
    if (uri === undefined || uri === null) throw new (saxon().XError)('there is no default collection', 'FODC0002');
    const items = this.collections.get(String(uri)) ?? this.guarded(() => this.readCollection(String(uri)));
    this.collections.set(String(uri), items);
    return [...items];
  }

  /** A document in the DOM of saxon-js. */
  domOf(document: ParsedDocument, uri = document.uri || NOWHERE): Node {
    const dom = this.ownParse(
      markupOf(document, this.compiling !== undefined, this.compiling?.adapter.editsFor(document)),
    );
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
    if (isRequest(uri))
      return answer(
        uri,
        modules.map((module) => module.uri),
        environment,
      );
    const unnamed = uri === UNNAMED_MODULE ? modules[0] : undefined;
    if (unnamed !== undefined) this.lastRead = { uri, text: markupOf(unnamed, true), parse: () => unnamed };
    else {
      const resource = environment.loader.load({
        ...referenceTo(uri, modules, purpose),
        mayBeText: purpose === 'document',
      });
      const parse = (): ParsedDocument => readDocument(xmlSource(resource, purpose), environment);
      this.lastRead = { uri, text: textOf(resource), parse };
    }
    return this.lastRead.text;
  }

  private readCollection(uri: string): unknown[] {
    const { XPath, XError } = saxon();
    const members = membersOf(referenceTo(uri, this.modules, 'document'), this.environment.loader);
    return members.uris.flatMap((member) => {
      try {
        return XPath.evaluate(`${readerOf(member, members)}($member)`, null, {
          params: { member },
          staticBaseURI: NOWHERE,
          resultForm: 'xdm',
        });
      } catch (error) {
        const isPassedOver = ['ignore', 'warning'].includes(members.onError) && this.failure?.code !== 'ACCESS_DENIED';
        if (!(error instanceof XError && isPassedOver)) throw error;
        if (members.onError === 'warning')
          this.environment.report({ kind: 'warning', text: error.message, uri: member, cause: this.failure });
        return [];
      }
    });
  }

  private parse(text: string, rest: unknown[]): Node {
    const { lastRead } = this;
    this.lastRead = undefined;
    if (lastRead?.text !== text) return this.ownParse(text, ...rest);
    const document = lastRead.parse();
    this.reads.set(lastRead.uri, document);
    if (this.compiling !== undefined) {
      this.compiling.check(document);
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
