import type { IncomingMessage } from 'node:http';
import { parse } from 'content-type';
import { badRequest } from '../base/problem.js';
import { quoted } from './fields.js';

/** What clients send when they are not told a type. */
export const VAGUE_TYPES = ['', 'text/plain', 'application/octet-stream', 'application/x-www-form-urlencoded'];

const LIST_MEMBER = /(?:[^,"]|"(?:[^"\\]|\\.)*"?)+/g;
const STARTS_WITH_TYPE = /^\s*[^\s;=/]+\/[^\s;=/]+\s*(;|$)/;

/** A comma that no media type follows is part of a parameter, as in a boundary that should have been quoted. */
function membersOf(line: string): string[] {
  const members: string[] = [];
  for (const piece of line.match(LIST_MEMBER) ?? []) {
    members.push(members.length === 0 || STARTS_WITH_TYPE.test(piece) ? piece : `${members.pop()},${piece}`);
  }
  return members;
}

const differ = (values: (string | undefined)[]): boolean => new Set(values.filter(Boolean)).size > 1;

/**
 * One Content-Type for a request that has several, on lines of their own or joined by commas; else undefined. A client's
 * library often adds its default to what the user gave, so a vague type gives way to a precise one.
 */
export function mergedContentType({
  rawHeaders,
  headers,
}: Pick<IncomingMessage, 'rawHeaders' | 'headers'>): string | undefined {
  const isName = (text: string, at: number) => at % 2 === 0 && text.length === 12 && /^content-type$/i.test(text);
  const lines = rawHeaders.filter((_, at) => at > 0 && isName(rawHeaders[at - 1], at - 1));
  if (lines.length < 2 && !headers['content-type']?.includes(',')) return undefined;
  const all = lines.flatMap(membersOf).map((text) => ({ text: text.trim(), ...parse(text.trim()) }));
  if (all.length < 2) return undefined;
  const precise = all.filter(({ type }) => !VAGUE_TYPES.includes(type));
  const meant = precise.length > 0 ? precise : all;
  const formats = precise.map(({ type }) => /[/+](xml|json)$/.exec(type)?.[1] ?? type);
  const charsets = meant.map(({ parameters }) => parameters.charset?.toLowerCase());
  if (differ(formats) || differ(charsets) || differ(meant.map(({ parameters }) => parameters.boundary))) {
    throw badRequest(`the Content-Type headers contradict each other: ${quoted(lines.join(', '))}`);
  }
  return (meant.find(({ parameters }) => parameters.boundary ?? parameters.charset) ?? meant[0]).text;
}
