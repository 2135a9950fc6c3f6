import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const GENERATED_ID = /(?<![a-zA-Z])id[mp]?\d[0-9a-z]*/g;

/** What does not count in a comparison. */
export interface Normalisation {
  readonly generatedId: RegExp;
  change?(text: string): string;
}

function filesIn(folder: string, prefix = ''): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
    const name = join(prefix, entry.name);
    if (entry.isDirectory()) return filesIn(folder, name);
    return entry.isFile() && !name.endsWith('.stderr') ? [name] : [];
  });
}

/**
 * The files in a folder, with one character for each byte. Generated ids are numbered in the order in which they first
 * appear, so their spelling does not count, but which of them are equal does.
 */
export function readResults(
  folder: string,
  { generatedId, change = String }: Normalisation = { generatedId: GENERATED_ID },
): Map<string, string> {
  const serials = new Map<string, number>();
  const renumber = (id: string): string => {
    if (!serials.has(id)) serials.set(id, serials.size + 1);
    return `ID${serials.get(id)}`;
  };
  const names = filesIn(folder).sort();
  return new Map(
    names.map((name) => [name, change(readFileSync(join(folder, name), 'latin1')).replace(generatedId, renumber)]),
  );
}

function firstDifference(name: string, theirs: string, ours: string, peer: string): string {
  let at = 0;
  while (theirs[at] === ours[at]) at++;
  const around = (text: string): string =>
    JSON.stringify(Buffer.from(text.slice(Math.max(at - 70, 0), at + 110), 'latin1').toString());
  const line = theirs.slice(0, at).split('\n').length;
  return `${name} differs in line ${line}\n    ${peer.padEnd(8)} ${around(theirs)}\n    xsltkit  ${around(ours)}`;
}

/** One entry for each file that is missing, extra or different. */
export function differences(theirs: Map<string, string>, ours: Map<string, string>, peer = 'xsltproc'): string[] {
  return [...new Set([...theirs.keys(), ...ours.keys()])].flatMap((name) => {
    const [expected, actual] = [theirs.get(name), ours.get(name)];
    if (expected === undefined) return `only xsltkit wrote ${name}`;
    if (actual === undefined) return `only ${peer} wrote ${name}`;
    return expected === actual ? [] : firstDifference(name, expected, actual, peer);
  });
}
