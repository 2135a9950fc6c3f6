/** A piece of a pattern in the notation of Java's SimpleDateFormat: literal text, or a run of one letter. */
export type PatternPiece = string | { letter: string; width: number };

const LETTERS = 'GyMdhHmsSEDFwWakKzZX';

export function parsePattern(pattern: string): PatternPiece[] {
  const pieces: PatternPiece[] = [];
  for (const [text, quoted, letter] of pattern.matchAll(/''|'((?:[^']|'')*)'|([a-zA-Z])\2*|[^a-zA-Z']+|'/g)) {
    if (text === "'") throw new Error(`the pattern ${JSON.stringify(pattern)} has an unclosed quote`);
    if (letter === undefined) pieces.push((quoted ?? text).replaceAll("''", "'"));
    else if (LETTERS.includes(letter)) pieces.push({ letter, width: text.length });
    else throw new Error(`"${letter}" is not a pattern letter: put literal text in single quotes`);
  }
  return pieces;
}
