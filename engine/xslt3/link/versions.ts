import { isNCName } from '../../base/characters.js';

/** The portions of a package's version (XSLT 3.0, section 3.5.1): numbers, and perhaps a last name. */
type Version = readonly (number | string)[];

export function parseVersion(text: string): Version | undefined {
  const [, numbers, name] = /^(\d+(?:\.\d+)*)(?:-(.+))?$/.exec(text.trim()) ?? [];
  if (numbers === undefined || (name !== undefined && !isNCName(name))) return undefined;
  return [...numbers.split('.').map(Number), ...(name === undefined ? [] : [name])];
}

/** Zeros at the end do not count, and a name comes before any number. */
export function compareVersions(left: Version, right: Version): number {
  const split = (version: Version): [Version, string | undefined] => {
    const last = version.at(-1);
    return typeof last === 'string' ? [version.slice(0, -1), last] : [version, undefined];
  };
  const [[one, oneName], [other, otherName]] = [split(left), split(right)];
  for (let index = 0; index < Math.max(one.length, other.length); index++) {
    const difference = Number(one[index] ?? 0) - Number(other[index] ?? 0);
    if (difference !== 0) return difference;
  }
  if (oneName === otherName) return 0;
  return oneName === undefined ? 1 : otherName === undefined || oneName < otherName ? -1 : 1;
}

/** How a version stands to another, or to all those that a prefix such as `2.*` stands for. */
function comparer(text: string): ((version: Version) => number) | undefined {
  const isPrefix = text.endsWith('.*');
  const bound = parseVersion(isPrefix ? text.slice(0, -2) : text);
  if (bound === undefined) return undefined;
  return (version) => compareVersions(isPrefix ? version.slice(0, bound.length) : version, bound);
}

function parseRange(text: string): ((version: Version) => boolean) | undefined {
  if (text === '*') return () => true;
  const [, from, to] = /^(?:(\S+)\s+)?to\s+(\S+)$/.exec(text) ?? /^(\S+)\+$/.exec(text) ?? [text, undefined, undefined];
  const isExact = from === undefined && to === undefined;
  if (from?.endsWith('*')) return undefined;
  const [low, high] = (isExact ? [text, text] : [from, to]).map((bound) =>
    bound === undefined ? () => 0 : comparer(bound),
  );
  return low && high && ((version) => low(version) >= 0 && high(version) <= 0);
}

/** What `package-version` on xsl:use-package accepts. Undefined if it is not valid. */
export function parseRanges(text: string): ((version: Version) => boolean) | undefined {
  const ranges = text.split(',').map((range) => parseRange(range.trim()));
  return ranges.includes(undefined) ? undefined : (version) => ranges.some((range) => range?.(version));
}
