import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { BUILTIN_PREFIX, builtinPath } from '../../library/files/builtin.js';
import type { Reader } from './readers.js';

/** A stylesheet on this machine, or one at a URL, which may be a path of the site. */
export type Styling = { readonly file: string; readonly isBundled: boolean } | { readonly url: string };

/** What --render says: XML at these paths that names no stylesheet gets this one. */
export interface Rule {
  readonly paths: RegExp;
  readonly styling: Styling;
}

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*' };

/** A pattern that does not start with a slash matches in every folder. */
function pathsOf(pattern: string): RegExp {
  const whole = pattern.startsWith('/') ? pattern : `/**/${pattern}`;
  return new RegExp(`^${whole.replace(/\*\*\/?|[*\\^$.+?()[\]{}|]/g, (sign) => WILDCARDS[sign] ?? `\\${sign}`)}$`);
}

function stylingOf(name: string): Styling {
  if (name.startsWith(BUILTIN_PREFIX)) return { file: builtinPath(name.slice(BUILTIN_PREFIX.length)), isBundled: true };
  if (/^https?:\/\//i.test(name) && URL.canParse(name)) return { url: name };
  if (statSync(name, { throwIfNoEntry: false })?.isFile()) return { file: resolve(name), isBundled: false };
  if (/^\/(?![/\\])/.test(name)) return { url: name };
  throw new Error(`${name} is not a file, builtin:NAME, a URL, or a path of the site that starts with /`);
}

/** One string may hold several, between spaces, as an environment variable must. */
export const rules: Reader<Rule[]> = (given) =>
  [given]
    .flat()
    .flatMap((each) =>
      String(each)
        .trim()
        .split(/(?<==.*)\s+(?=\S+=)/),
    )
    .map((rule) => {
      const [, pattern, name] = /^([^=]+)=(.+)$/.exec(rule) ?? [];
      if (name !== undefined) return { paths: pathsOf(pattern), styling: stylingOf(name) };
      throw new Error(`give PATTERN=STYLESHEET, such as /feed.xml=builtin:feed-to-html, not ${JSON.stringify(rule)}`);
    });
