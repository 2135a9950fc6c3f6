import type { ServerResponse } from 'node:http';

type Value = string | number | readonly string[] | undefined;

/** The members of a header that is a list. A comma between quotes parts nothing. */
export function membersOf(header: Value): string[] {
  if (header === undefined) return [];
  return (`${header}`.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((member) => member.trim()).filter(Boolean);
}

/** What stands before a header's first comma. */
export const firstOf = (header: Value): string | undefined => header?.toString().split(',')[0].trim();

/** The directives of Cache-Control, with their values. */
export function directivesOf(header: Value): Map<string, string> {
  const pairs = membersOf(header).map((member) => member.replaceAll('"', '').split('='));
  return new Map(pairs.map(([name, value = '']) => [name.toLowerCase(), value]));
}

export function addVary(response: ServerResponse, names: readonly string[]): void {
  const members = membersOf(response.getHeader('vary'));
  for (const name of names) if (!members.some((each) => each.toLowerCase() === name.toLowerCase())) members.push(name);
  response.setHeader('vary', members.includes('*') ? '*' : members.join(', '));
}

export const codingOf = (header: Value): string => `${header || 'identity'}`.trim().toLowerCase();
