import { dirname } from 'node:path';
import type { Message } from '../../engine/host.js';
import type { HostOptions, RunOutcome, Stylesheet } from '../../library/options/host-types.js';
import type { Source } from '../../library/options/types.js';
import type { Fetcher } from '../../library/remote/remote-types.js';
import { Host } from '../../library/run/host.js';
import type { Styling } from '../settings/rules.js';
import { Concealer } from './conceal.js';
import type { WorkSettings } from './executor.js';
import { NamedStylesheets } from './named.js';
import type { Answer, Page, Upload } from './task.js';

const MOST_MESSAGES = 20;
const LONGEST_MESSAGE = 1000;

/** Forms are sent, and linked scripts and CSS read, in the encoding of their page. */
const DEPENDS_ON_ENCODING = /<form[\s>]|<script\s[^>]*\bsrc=|<link\s[^>]*\bstylesheet\b|@import\b/i;
const IN_UTF_8: HostOptions = { output: { encoding: 'UTF-8' } };

/** A host that writes UTF-8, and one that writes what xsl:output asks for. */
type Hosts = Record<'unicode' | 'declared', Host>;

/** Renders the proxy's pages, one at a time. The pool decides what each may fetch, since that depends on its visitor. */
export class Pages {
  private readonly hosts = new Map<string | undefined, Hosts>();
  private documents: Page['documents'] = [];
  private messages: Message[] | undefined;

  constructor(
    private readonly settings: WorkSettings,
    private readonly fetcher: Fetcher,
  ) {}

  async perform({ name, bytes, charset }: Upload, page: Page): Promise<Answer> {
    const source: Source = { bytes, charset, baseURI: name, format: 'xml' };
    this.documents = page.documents;
    this.messages = undefined;
    try {
      const [hosts, stylesheet] = await this.compile(source, page);
      const { bytes, format } = await run(hosts, stylesheet, source);
      const modules = stylesheet.remote.map(({ url }) => url);
      return { bytes, format, cached: stylesheet.cached, modules, messages: this.messages };
    } catch (error) {
      const folder = page.styling && 'file' in page.styling ? dirname(page.styling.file) : undefined;
      return new Concealer(new NamedStylesheets(folder)).failure(error);
    } finally {
      this.documents = [];
    }
  }

  private readonly onMessage = (message: Message): void => {
    this.messages ??= [];
    if (this.messages.length < MOST_MESSAGES)
      this.messages.push({ ...message, text: message.text.slice(0, LONGEST_MESSAGE) });
  };

  private async compile(source: Source, { isInstructed, styling }: Page): Promise<[Hosts, Stylesheet]> {
    if (styling === undefined || isInstructed) {
      const hosts = this.hostsFor(undefined);
      try {
        return [hosts, await hosts.unicode.compileFor(source)];
      } catch (error) {
        if (styling === undefined || (error as { code?: string }).code !== 'NO_STYLESHEET') throw error;
      }
    }
    const hosts = this.hostsFor('file' in styling ? styling : undefined);
    return [hosts, await hosts.unicode.compile('file' in styling ? { file: styling.file } : styling)];
  }

  /** A local stylesheet may read its own folder. The bundled ones are written for the standard, not for a browser. */
  private hostsFor(local: Extract<Styling, { file: string }> | undefined): Hosts {
    let hosts = this.hosts.get(local?.file);
    if (hosts === undefined) {
      const declared = new Host({
        cache: { stylesheetTtl: this.settings.stylesheetTtl },
        catalogs: false,
        limits: this.settings.limits,
        onMessage: this.onMessage,
        isSupervised: true,
        engine: 'native',
        compat: local?.isBundled ? undefined : 'browser',
        access: { readFiles: local ? [dirname(local.file)] : false, writeFiles: false, network: true },
        fetcher: async (request) => this.documents.find(({ url }) => url === request.url) ?? this.fetcher(request),
      });
      hosts = { declared, unicode: declared.with(IN_UTF_8) };
      this.hosts.set(local?.file, hosts);
    }
    return hosts;
  }
}

/** A browser lost no character to xsl:output's encoding, so a page is in UTF-8 unless it depends on that encoding. */
async function run({ unicode, declared }: Hosts, stylesheet: Stylesheet, source: Source): Promise<RunOutcome> {
  const outcome = await unicode.run(stylesheet, source);
  const isUnicode = /^utf/i.test(stylesheet.compiled.output.encoding ?? 'UTF-8');
  if (isUnicode || !DEPENDS_ON_ENCODING.test(Buffer.from(outcome.bytes).toString('latin1'))) return outcome;
  return declared
    .run(stylesheet, source)
    .catch((error) => (error.code === 'LIMIT_EXCEEDED' ? Promise.reject(error) : outcome));
}
