// The regular expressions of XPath 3.1: each that is accepted is also run.
import { DEFAULT_LIMITS, type LimitName, limitExceeded } from '../../engine/base/limits.js';
import type { Machine } from '../../engine/core/machine/machine.js';
import { compileRegex } from '../../engine/xpath3/regex/regex.js';
import type { Files } from './engine.js';
import type { Random } from './generate/random.js';
import { mutateText } from './mutate.js';

const PATTERNS = String.raw`^(\w+\s?)*$ (a|ab)(c|bcd)?\1 [a-z-[aeiou]]+? \p{Lu}\P{IsGreek}{2,3} ^\i\c*$ (?:(a)|b)*. [^\d\-]{2,}`;
const WORDS = String.raw`( ) (?: [ ] [^ -[ - | * + ? {2} {0,3} { } ^ $ . \ \1 \2 \S \I \p{L} \p{ a 😀`.split(' ');

const limits = { ...DEFAULT_LIMITS, backtracking: 100_000, stringLength: 1e6 };
const machine = { limits, exceeded: (name: LimitName) => limitExceeded(name, limits) } as Machine;

export const REGEX_TARGET = {
  share: 5,
  generate: (random: Random): Files => ({
    pattern: mutateText(random, random.word(PATTERNS), WORDS),
    flags: random.some(0, 2, () => random.word('s m i x i x q')).join(''),
    text: random.some(0, 12, () => random.pick(['a', 'aaaaaaaa', 'b', 'C', '1', ' ', '\n', '😀'])).join(''),
    replacement: random.word('x $0 $1$2 $12 \\$ $ \\'),
  }),
  run({ pattern, flags, text, replacement }: Files): void {
    const regex = compileRegex(`${pattern}`, `${flags}`);
    const segments = [...regex.segments(machine, `${text}`)];
    if (segments.map((segment) => segment.text).join('') !== text) throw new Error('the segments are not the text');
    if (regex.test(machine, text) !== segments.some(({ groups }) => groups)) throw new Error('test() disagrees');
    if (!regex.matchesEmpty(machine)) regex.replace(machine, regex.split(machine, text).join(text), `${replacement}`);
  },
};
