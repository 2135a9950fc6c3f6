import { LRUCache } from 'lru-cache';
import type { RemoteReply } from '../../library/remote/remote-types.js';
import type { Log } from '../../server/redis/connection.js';
import type { Runner } from '../../server/runner/runner.js';
import type { Styling } from '../../server/settings/rules.js';
import type { Settings } from '../../server/settings/settings.js';
import type { Answer, Upload } from '../../server/work/task.js';
import { PageDocuments, type Sources } from './page-documents.js';
import { laterVersionOf, type Prolog } from './prolog.js';
import { inputsOf, recentPages } from './recent-pages.js';
import { SiteCache } from './site-cache.js';
import type { Visit } from './visit.js';

/** For a file whose site says nothing of caching. It spares the site a burst of requests, and an edit soon shows. */
const ASSUMED_TTL = 2000;
const MOST_MODULES = 64;

export interface Draft {
  readonly visit: Visit;
  readonly xml: Pick<Upload, 'bytes' | 'charset'>;
  readonly prolog: Prolog;
  readonly styling: Styling | undefined;
  isAbandoned(): boolean;
  /** Is told of the size of what the page reads, and throws if there is no room for it. */
  count(bytes: number): void;
}

/** Turns XML into pages on the worker threads, and gets what they read. */
export class Renderer {
  readonly cache: SiteCache;
  readonly timeout: number;
  private readonly sources: Sources;
  private readonly recent: ReturnType<typeof recentPages>;
  /** The other modules that a stylesheet had when it was last used, by its URL and its digest. */
  private readonly modules = new LRUCache<string, readonly string[]>({ max: 256 });

  constructor(
    settings: Settings,
    private readonly runner: Promise<Runner>,
    ownPath: Sources['ownPath'],
    private readonly log: Log,
  ) {
    const { cacheSize: size, cacheTtl: ttl, allowRemote: allowed = [], limits, given } = settings;
    this.cache = new SiteCache({ size, ttl, assumedTtl: given.includes('cacheTtl') ? ttl : ASSUMED_TTL });
    this.recent = recentPages(ttl);
    this.timeout = settings.fetchTimeout ?? Math.ceil(settings.timeout / 2);
    const remote: Sources['remote'] = async (request) => (await runner).remote.fetch(request);
    this.sources = {
      cache: this.cache,
      remote,
      allowed,
      timeout: this.timeout,
      remoteTtl: ttl,
      maximumBytes: limits.inputBytes,
      ownPath,
    };
  }

  async render({ visit, xml, prolog, styling: rule, isAbandoned, count }: Draft): Promise<[Answer, PageDocuments]> {
    const documents = new PageDocuments(visit, this.sources, count);
    const fetches = new Map<string, Promise<RemoteReply>>();
    const fetch = (url: string, expect?: Parameters<PageDocuments['fetch']>[1]): Promise<RemoteReply> => {
      if (!fetches.has(url)) fetches.set(url, documents.fetch(url, expect));
      return fetches.get(url) as Promise<RemoteReply>;
    };
    const styling = rule && 'url' in rule ? { url: new URL(rule.url, visit.url).href } : rule;
    const main = mainModuleOf(prolog, styling, visit.url);
    // A thread that has to ask for a document gives way to others and starts again, so the likely ones go with the task.
    const quietly = (url: string) => fetch(url).catch(() => undefined);
    const first = main === undefined ? undefined : await quietly(main);
    const key = first && `${first.url} ${documents.digests.get(first.url)}`;
    const others = await Promise.all(((key && this.modules.get(key)) || []).map(quietly));
    const page = {
      isInstructed: prolog.isInstructed,
      styling,
      documents: [first, ...others].filter((each) => each !== undefined),
    };
    const source = { name: visit.url.href, ...xml };
    const inputs = this.recent && inputsOf(source, page, documents.digests);
    const known = inputs === undefined ? undefined : this.recent?.get(inputs);
    if (known !== undefined) return [known, documents];
    const answer = await (await this.runner).pool.run(
      { action: 'transform', source, page },
      isAbandoned,
      ({ url, expect }) => fetch(url, expect),
    );
    if (key && 'modules' in answer)
      this.modules.set(key, answer.modules?.filter((url) => url !== main).slice(0, MOST_MODULES));
    if (first !== undefined && 'bytes' in answer && !answer.cached) this.checkVersion(first, visit);
    const readNothingElse = fetches.size === page.documents.length;
    if (inputs !== undefined && readNothingElse && 'bytes' in answer) this.recent?.set(inputs, answer);
    return [answer, documents];
  }

  /** What a later version adds is passed over, as browsers did, so the page may lack much with no error. */
  private checkVersion({ uri, bytes }: RemoteReply, { url }: Visit): void {
    const version = laterVersionOf(bytes);
    if (version === undefined) return;
    const details = { path: url.pathname, uri: uri.split('?', 1)[0], version };
    this.log.warn(details, `the stylesheet is labelled XSLT ${version}, and runs as 1.0, as it did in browsers`);
  }
}

/** Undefined unless the URL is plain enough to be sure of without a parser. */
function mainModuleOf({ isInstructed, href }: Prolog, styling: Styling | undefined, base: URL): string | undefined {
  if (!isInstructed) return styling && 'url' in styling ? styling.url : undefined;
  if (href === undefined || /^$|[^!-~]|[&#]/.test(href)) return undefined;
  return URL.parse(href, base.href)?.href;
}
