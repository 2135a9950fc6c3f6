import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { errorToData } from '../../library/base/errors.js';
import { contentTypeOf } from '../../library/remote/reply-headers.js';
import { ENCODERS } from '../../server/base/codings.js';
import { INTERNAL_PROBLEM, overLimit } from '../../server/base/problem.js';
import { whenOver } from '../../server/base/sending.js';
import type { Log } from '../../server/redis/connection.js';
import type { Styling } from '../../server/settings/rules.js';
import { type Settings, siteTimeoutOf } from '../../server/settings/settings.js';
import { showBytes, showDuration } from '../../server/settings/units.js';
import type { Failure, Success } from '../../server/work/task.js';
import { addVary, codingOf, directivesOf, membersOf } from '../http/header-lists.js';
import { dropStalledReader } from '../http/stalled-reader.js';
import { type Budget, Share } from './budget.js';
import type { HeldReply } from './held-reply.js';
import { isCrawler, isXml } from './negotiation.js';
import type { PageDocuments } from './page-documents.js';
import {
  contentTypeFor,
  describeProblem,
  entityTagOf,
  inheritCaching,
  isCurrent,
  markFailure,
  OF_THE_XML,
} from './page-headers.js';
import { type Prolog, readProlog } from './prolog.js';
import type { Renderer } from './renderer.js';
import { contentOf, REDIRECTS, tooLarge } from './site-reply.js';
import type { Visit } from './visit.js';

/** A browser shows nothing for these, or they have only a part of a document. */
const NOT_A_DOCUMENT = [204, 205, 206, 304];
const SITEMAPS = ['urlset', 'sitemapindex'];
/** Those of a reply to a subrequest that say nothing of the reply to the visitor. */
const OF_THE_CONNECTION = ['connection', 'keep-alive'];

export interface PageLog extends Log {
  debug(details: object, message: string): void;
}

/** What the exchanges of one handler share. */
export interface Context {
  readonly settings: Settings;
  readonly renderer: Renderer;
  readonly log: PageLog;
  readonly budget: Budget;
}

/** XML that is to be rendered, as the site sent it. */
interface Xml {
  readonly headers: IncomingHttpHeaders;
  readonly prolog: Prolog;
  readonly body: Buffer;
}

/** Whether a reply is a whole XML document that a browser would show, and that its site lets a proxy change. */
export function isRenderable(status: number | undefined, headers: IncomingHttpHeaders): boolean {
  return (
    status !== undefined &&
    status >= 200 &&
    !NOT_A_DOCUMENT.includes(status) &&
    !(REDIRECTS.includes(status) && headers.location !== undefined) &&
    isXml(contentTypeOf(headers).mediaType ?? '') &&
    !/^\s*attachment/i.test(headers['content-disposition'] ?? '') &&
    !directivesOf(headers['cache-control']).has('no-transform')
  );
}

/** The course of one held reply: it becomes a page, or goes out as it came. */
export class Exchange {
  private readonly share: Share;
  private xmlBytes = 0;

  constructor(
    private readonly context: Context,
    private readonly visit: Visit,
    private readonly response: ServerResponse,
    private readonly held: HeldReply,
    private readonly styling: Styling | undefined,
  ) {
    this.share = new Share(context.budget);
  }

  /** It never rejects. */
  async conduct(): Promise<void> {
    const { visit, response, held, context } = this;
    held.hold((bytes) => this.countXml(bytes));
    try {
      const hasBody = visit.request.method !== 'HEAD' && response.statusCode !== 304;
      const xml = await (hasBody ? this.gather() : this.askAgain());
      if (xml !== undefined && held.isHeld) await this.render(xml);
    } catch (error) {
      const { message: detail, stack, ...data } = errorToData(error);
      this.fail(
        data.code === 'INTERNAL'
          ? { problem: INTERNAL_PROBLEM, cause: stack }
          : { problem: { status: 502, ...data, detail } },
      );
    }
    try {
      held.release();
    } catch (err) {
      context.log.error({ err }, 'a reply could not be sent');
      response.destroy();
    }
    // What the visitor has not taken yet is still in memory.
    const unsent = visit.socket.destroyed ? 0 : response.writableLength;
    this.share.set(unsent);
    if (unsent === 0) return;
    dropStalledReader(response, context.settings.clientTimeout);
    whenOver(response, () => this.share.set(0));
  }

  private countXml(bytes: number): void {
    const { inputBytes } = this.context.settings.limits;
    this.xmlBytes += bytes;
    this.share.add(bytes);
    if (this.xmlBytes > inputBytes) {
      const { code, message: detail, uri } = tooLarge(inputBytes, this.visit.url.href);
      this.fail({ problem: { status: 502, code, detail, uri } });
    } else if (this.share.isOver) this.failForRoom();
  }

  /** For what is expanded or fetched. It throws once the page has been given up, which ends that work. */
  private readonly count = (bytes: number): void => {
    if (this.held.isHeld) this.share.add(bytes);
    if (this.share.isOver) this.failForRoom();
    if (!this.held.isHeld) throw new Error('the page has been given up');
  };

  private failForRoom(): void {
    const amount = showBytes(this.context.budget.limit);
    this.fail({ problem: overLimit(503, 'maxQueueSize', '--max-queue-size', 'size of the pages in progress', amount) });
  }

  private isWanted({ isInstructed, root = '' }: Prolog): boolean {
    if (!isInstructed && this.styling === undefined) return false;
    if (!SITEMAPS.includes(root)) return true;
    addVary(this.response, ['User-Agent']);
    return !isCrawler(this.visit.request.headers);
  }

  /** XML that has no stylesheet is held only until its root element has come. */
  private async gather(): Promise<Xml | undefined> {
    const { held } = this;
    const headers = this.response.getHeaders() as IncomingHttpHeaders;
    const patience = siteTimeoutOf(this.context.settings);
    let prolog: Prolog | undefined;
    do {
      if (!(await held.more(patience))) {
        const detail = `the site sent no more of the document for ${showDuration(patience)}`;
        this.fail({ problem: { status: 504, code: 'FETCH_FAILED', detail } });
      }
      if (!held.isHeld) return undefined;
      prolog ??= readProlog(held.body, codingOf(headers['content-encoding']), held.isWhole);
      if (prolog !== undefined && !this.isWanted(prolog)) return undefined;
    } while (!held.isWhole || prolog === undefined);
    return { headers, prolog, body: held.body };
  }

  /** The reply to HEAD has no XML to render. A 304 does not even say whether it stands for XML. */
  private async askAgain(): Promise<Xml | undefined> {
    const { visit, response } = this;
    const { accept = '*/*', 'accept-encoding': codings = 'identity' } = visit.request.headers;
    const question = {
      path: visit.target,
      headers: { accept, 'accept-encoding': codings },
      timeout: this.context.renderer.timeout,
    };
    if (!response.hasHeader('content-type')) {
      const mayBeXml = ({ statusCode, headers }: IncomingMessage) =>
        statusCode === 405 || statusCode === 501 || isRenderable(statusCode, headers);
      if (!(await visit.ask({ ...question, method: 'HEAD' }, mayBeXml).catch(() => false))) return undefined;
    }
    return visit.ask(question, async (reply) => {
      const { statusCode, headers } = reply;
      const isSame = response.statusCode === 304 ? Number(statusCode) < 300 : statusCode === response.statusCode;
      if (!isSame || !isRenderable(statusCode, headers)) return undefined;
      const chunks: Buffer[] = [];
      const read = (isWhole: boolean) =>
        readProlog(Buffer.concat(chunks), codingOf(headers['content-encoding']), isWhole);
      let prolog: Prolog | undefined;
      for await (const chunk of reply) {
        this.countXml(chunk.length);
        if (!this.held.isHeld) return undefined;
        chunks.push(chunk);
        prolog ??= read(false);
        if (prolog !== undefined && !this.isWanted(prolog)) return undefined;
      }
      prolog ??= read(true) as Prolog;
      return this.isWanted(prolog) ? { headers, prolog, body: Buffer.concat(chunks) } : undefined;
    });
  }

  private async render(xml: Xml): Promise<void> {
    const { visit, held, styling, context } = this;
    const { headers, prolog, body } = xml;
    const coding = codingOf(headers['content-encoding']);
    const bytes =
      coding !== 'identity'
        ? await contentOf([body], coding, context.settings.limits.inputBytes, visit.url.href, this.count)
        : body;
    if (headers['set-cookie'] !== undefined) visit.takeCookies([headers['set-cookie']].flat());
    const { charset } = contentTypeOf(headers);
    const isAbandoned = () => !held.isHeld;
    const [answer, documents] = await context.renderer.render({
      visit,
      xml: { bytes, charset },
      prolog,
      styling,
      isAbandoned,
      count: this.count,
    });
    if ('problem' in answer) return answer.problem.code === 'NO_STYLESHEET' ? undefined : this.fail(answer);
    if (answer.messages)
      context.log.debug({ path: visit.url.pathname, messages: answer.messages }, 'rendered with messages');
    if (answer.bytes.length === 0)
      context.log.warn({ path: visit.url.pathname, messages: answer.messages }, 'the page is blank');
    this.share.add(answer.bytes.length);
    if (this.share.isOver && !this.share.isAlone) return this.failForRoom();
    await this.send(xml, answer, documents);
  }

  /** The page is compressed if the XML was, and in the same way. */
  private async send(xml: Xml, { bytes, format }: Success, documents: PageDocuments): Promise<void> {
    const { visit, response, held } = this;
    const { method, headers: asked } = visit.request;
    const tag = entityTagOf(bytes, documents.digests.values());
    const status = response.statusCode === 304 ? 200 : response.statusCode;
    // Conditions do not apply to an error (RFC 9110, section 13.2.1).
    const isUnchanged = method !== 'POST' && status < 300 && isCurrent(asked, tag);
    const coding = codingOf(xml.headers['content-encoding']);
    const packed = isUnchanged ? undefined : await ENCODERS[coding]?.later(bytes);
    if (!held.isHeld) return;
    // A 304 lacks most of its document's headers, such as the Content-Security-Policy.
    if (response.statusCode === 304) {
      for (const [name, value] of Object.entries(xml.headers)) {
        if (value !== undefined && !OF_THE_CONNECTION.includes(name) && !response.hasHeader(name))
          response.setHeader(name, value);
      }
      if (xml.headers.vary) addVary(response, membersOf(xml.headers.vary));
    }
    for (const name of OF_THE_XML) if (response.hasHeader(name)) response.removeHeader(name);
    if (status < 300) response.setHeader('etag', tag);
    inheritCaching(response, documents.replies, documents.parts, visit);
    if (isUnchanged) return held.replace(304);
    if (packed !== undefined) response.setHeader('content-encoding', coding);
    const body = packed ?? bytes;
    response.setHeader('content-type', contentTypeFor(format));
    response.setHeader('content-length', body.length);
    held.replace(status, method === 'HEAD' ? undefined : body);
  }

  /** The log leaves out query strings, which hold users' data. */
  private fail({ problem, cause }: Failure): void {
    if (!this.held.isHeld) return;
    const { code, uri, line, column } = problem;
    const withoutQueries = (text: string) => text.replace(/(?<=\/[^\s?]*)\?[^\s]*?(?=(:\d+)*(: |\s|$))/g, '');
    const reason = withoutQueries(describeProblem(problem).slice(0, 2000));
    const place = { uri: uri?.split('?', 1)[0], line, column };
    this.context.log.warn(
      { path: this.visit.url.pathname, code, ...place, reason, cause },
      'the page was not rendered',
    );
    markFailure(this.response, problem);
    this.held.release();
  }
}
