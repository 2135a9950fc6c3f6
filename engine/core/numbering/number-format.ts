import type { NumberingOptions, RuntimeHabits } from '../machine/habits.js';

/** Separators and tokens by turns, with a separator, perhaps empty, at each end. */
function tokenize(format: string, numbering: RuntimeHabits['numbering']): string[] {
  if (/^[ -~]*$/.test(format)) return format.split(/([A-Za-z0-9]+)/);
  return format.split(numbering.token);
}

/** Number to string conversion for xsl:number (XSLT 1.0, section 7.7.1). The numbers are already rounded. */
export function compileNumbering(
  options: NumberingOptions,
  { numbering }: RuntimeHabits,
): (numbers: readonly number[]) => string {
  const parts = tokenize(options.format, numbering);
  const prefix = parts[0];
  const suffix = parts.length > 1 ? parts[parts.length - 1] : '';
  const tokens = parts.length > 1 ? parts.filter((_, at) => at % 2 === 1) : ['1'];
  const writers = tokens.map((token) => numbering.compileToken(token, options));
  const separators = tokens.map((_, at) => (at === 0 ? '.' : parts[2 * at]));
  return (numbers) => {
    if (numbers.length === 0) return '';
    let text = prefix;
    for (let index = 0; index < numbers.length; index++) {
      const at = Math.min(index, writers.length - 1);
      text += index === 0 ? writers[0](numbers[0]) : separators[at] + writers[at](numbers[index]);
    }
    return text + suffix;
  };
}
