import { type Report, XsltError } from '../base/errors.js';
import { Recent } from '../base/recent.js';
import { isSameResource, ownCopy, type Resource } from '../base/resource.js';
import {
  absolute,
  type CatalogEntry,
  type EntryKind,
  normalizePublicId,
  normalizeUri,
  readCatalogFile,
} from './catalog-file.js';

/** The kinds of entry that apply to one kind of identifier, in the order in which they are tried. */
interface Family {
  readonly exact: EntryKind;
  readonly rewrite?: EntryKind;
  readonly suffix?: EntryKind;
  readonly delegate: EntryKind;
}

const SYSTEM: Family = {
  exact: 'system',
  rewrite: 'rewriteSystem',
  suffix: 'systemSuffix',
  delegate: 'delegateSystem',
};
const URI: Family = { exact: 'uri', rewrite: 'rewriteURI', suffix: 'uriSuffix', delegate: 'delegateURI' };
const PUBLIC: Family = { exact: 'public', delegate: 'delegatePublic' };

type Question = readonly [family: Family, identifier: string];

const URN_SPELLINGS: Record<string, string> = { '+': ' ', ':': '//', ';': '::' };

/** The public identifier that a `urn:publicid:` URN stands for (XML Catalogs 1.1, section 6.4). */
function unwrapped(identifier: string | undefined): string | undefined {
  if (identifier === undefined || !/^urn:publicid:/i.test(identifier)) return undefined;
  return identifier
    .slice('urn:publicid:'.length)
    .replace(/[+:;]|%(?:2[BF735]|3[ABF])/gi, (text) => URN_SPELLINGS[text] ?? decodeURIComponent(text));
}

const targetOf = ({ target, base }: CatalogEntry): string => absolute(target, base);

/** What one file says: a URI, the catalogs to which it delegates, or nothing. */
function consult(entries: readonly CatalogEntry[], [family, identifier]: Question): string | string[] | undefined {
  const longestFirst = (kind: EntryKind | undefined, matches: (key: string) => boolean) =>
    entries.filter((entry) => entry.kind === kind && matches(entry.key)).sort((a, b) => b.key.length - a.key.length);
  const [exact] = longestFirst(family.exact, (key) => key === identifier);
  if (exact !== undefined) return targetOf(exact);
  const [rewrite] = longestFirst(family.rewrite, (key) => identifier.startsWith(key));
  if (rewrite !== undefined) return targetOf(rewrite) + identifier.slice(rewrite.key.length);
  const [suffix] = longestFirst(family.suffix, (key) => identifier.endsWith(key));
  if (suffix !== undefined) return targetOf(suffix);
  const delegates = longestFirst(family.delegate, (key) => identifier.startsWith(key));
  return delegates.length > 0 ? delegates.map(targetOf) : undefined;
}

/** Bounds a look-up even where symbolic links give a circular catalog ever new names. */
const MOST_FILES_CONSULTED = 1000;

/** Each call of a build reads the catalogs anew, but seldom finds them changed. */
const parsed = new Recent<{ resource: Resource; entries: readonly CatalogEntry[] }>(4 * 1024 * 1024);

function entriesIn(resource: Resource): readonly CatalogEntry[] {
  const known = parsed.get(resource.uri);
  if (known !== undefined && isSameResource(known.resource, resource)) return known.entries;
  const entries = readCatalogFile(resource);
  parsed.set(resource.uri, { resource: ownCopy(resource), entries }, 4 * resource.bytes.length + 512);
  return entries;
}

/** OASIS XML Catalogs 1.1. Each file is read when it is first needed; one that is missing or malformed is passed over. */
export class Catalogs {
  private readonly entriesByUri = new Map<string, readonly CatalogEntry[]>();

  constructor(
    private readonly files: readonly string[],
    private readonly read: (uri: string) => Resource | undefined,
    private readonly warn?: (message: Report) => void,
  ) {}

  /** The URI of a DTD or entity (section 7.1). */
  resolveExternal(publicId: string | undefined, systemId: string | undefined): string | undefined {
    const systemAsPublic = unwrapped(systemId);
    const publicKey = unwrapped(publicId) ?? publicId ?? systemAsPublic;
    const questions: Question[] = [];
    if (systemId !== undefined && systemAsPublic === undefined) questions.push([SYSTEM, normalizeUri(systemId)]);
    if (publicKey !== undefined) questions.push([PUBLIC, normalizePublicId(publicKey)]);
    return this.resolve(questions);
  }

  /** The URI of a stylesheet or any other document (section 7.2). */
  resolveUri(uri: string): string | undefined {
    const publicId = unwrapped(uri);
    return publicId === undefined
      ? this.resolve([[URI, normalizeUri(uri)]])
      : this.resolveExternal(publicId, undefined);
  }

  private resolve(asked: readonly Question[]): string | undefined {
    let questions = asked;
    let pending = [...this.files];
    const consulted = new Set<string>();
    for (let uri = pending.shift(); uri !== undefined && consulted.size < MOST_FILES_CONSULTED; uri = pending.shift()) {
      const visit = `${questions.length} ${uri}`;
      if (consulted.has(visit)) continue;
      consulted.add(visit);
      const entries = this.entriesOf(uri);
      pending.unshift(...entries.filter(({ kind }) => kind === 'nextCatalog').map(targetOf));
      for (const question of questions) {
        // prefer="system" hides public entries from a reference that also has a system identifier.
        const isSecond = question !== questions[0];
        const answer = consult(isSecond ? entries.filter((entry) => entry.prefersPublic) : entries, question);
        if (typeof answer === 'string') return answer;
        if (answer === undefined) continue;
        // Delegation drops every other catalog, and the other identifier.
        pending = answer;
        questions = [question];
        break;
      }
    }
    return undefined;
  }

  private entriesOf(uri: string): readonly CatalogEntry[] {
    let entries = this.entriesByUri.get(uri);
    if (entries === undefined) {
      entries = this.load(uri);
      this.entriesByUri.set(uri, entries);
    }
    return entries;
  }

  private load(uri: string): readonly CatalogEntry[] {
    try {
      const resource = this.read(uri);
      return resource === undefined ? [] : entriesIn(resource);
    } catch (error) {
      if (!(error instanceof XsltError)) throw error;
      const { message, line, column } = error;
      this.warn?.({ kind: 'warning', text: `the catalog is ignored: ${message}`, uri, line, column, cause: error });
      return [];
    }
  }
}
