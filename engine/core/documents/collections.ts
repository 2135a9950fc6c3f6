/** The collection URIs that Saxon documents for a folder, such as `parts?select=*.xml;recurse=yes`. */
import { unescaped } from '../../base/bytes.js';
import { XsltError } from '../../base/errors.js';
import type { Reference, ResourceLoader } from '../../base/resource.js';

export interface Members {
  readonly uris: readonly string[];
  readonly contentType: string | undefined;
  /** What becomes of a member that cannot be read. */
  readonly onError: string;
}

/** A member is read as `doc()` reads it, whatever the last three say. */
const KEYWORDS = ['select', 'match', 'recurse', 'content-type', 'on-error', 'stable', 'strip-space', 'validation'];

function invalid(problem: string, hint?: string): XsltError {
  return new XsltError('TRANSFORM_FAILED', `the collection URI is not valid: ${problem}`, {
    hint,
    standardCode: 'FODC0004',
  });
}

function keywordsIn(query: string): Map<string, string> {
  const pairs = query.split(/[;&]/).filter(Boolean);
  return new Map(
    pairs.map((pair) => {
      const [keyword, ...value] = pair.split('=');
      if (KEYWORDS.includes(keyword)) return [keyword, unescaped(value.join('='))];
      throw invalid(`there is no keyword "${keyword}"`, `the keywords are ${KEYWORDS.join(', ')}`);
    }),
  );
}

function wholly(pattern: string): RegExp {
  try {
    return new RegExp(`^(?:${pattern})$`, 's');
  } catch {
    throw invalid(`${pattern} is not a pattern`);
  }
}

export function membersOf(reference: Reference, loader: ResourceLoader): Members {
  const [href, ...query] = reference.href.split('?');
  const keywords = keywordsIn(query.join('?'));
  const glob = keywords.get('select') ?? '*';
  const patterns = [glob.replace(/[.+$]/g, '\\$&').replaceAll('*', '.*').replaceAll('?', '.'), keywords.get('match')];
  const tests = patterns.flatMap((pattern) => (pattern === undefined ? [] : wholly(pattern)));
  if (loader.list === undefined) throw new XsltError('NOT_FOUND', 'a static expression cannot read a collection');
  const all = loader.list({ ...reference, href }, ['yes', 'true'].includes(keywords.get('recurse') ?? ''));
  return {
    uris: all.filter((uri) => tests.every((test) => test.test(unescaped(uri.slice(uri.lastIndexOf('/') + 1))))),
    contentType: keywords.get('content-type'),
    onError: keywords.get('on-error') ?? 'fail',
  };
}

/** The function that reads a member, by its media type or else by the ending of its name. */
export function readerOf(uri: string, { contentType }: Members): 'doc' | 'json-doc' | 'unparsed-text' {
  if (contentType === undefined ? /\.json$/i.test(uri) : /json\b/.test(contentType)) return 'json-doc';
  const isText = contentType === undefined ? /\.(txt|csv|tsv|md)$/i.test(uri) : !/xml\b/.test(contentType);
  return isText ? 'unparsed-text' : 'doc';
}
