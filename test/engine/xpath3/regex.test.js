import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS, limitExceeded } from '../../../engine/base/limits.ts';
import { Matcher } from '../../../engine/xpath3/regex/matcher.ts';
import { parsePattern } from '../../../engine/xpath3/regex/parser.ts';
import { Program } from '../../../engine/xpath3/regex/program.ts';
import { compileRegex } from '../../../engine/xpath3/regex/regex.ts';
import { Risk, skipsGroups } from '../../../engine/xpath3/regex/risk.ts';

const limits = { ...DEFAULT_LIMITS, backtracking: 3e5, stringLength: 1e6, items: 1e5 };
const machine = { limits, exceeded: (name) => limitExceeded(name, limits) };
const matches = (text, pattern, flags = '') => compileRegex(pattern, flags).test(machine, text);
const replace = (text, pattern, by, flags = '') => compileRegex(pattern, flags).replace(machine, text, by);
const failure = (details) => expect.objectContaining(details);
const r = String.raw;

test.each([
  [r`^\d$`, '', ['7', '٣'], ['a', '²']],
  [r`^\w$`, '', ['é', '+', '😀'], ['_', '-', ' ']],
  [r`^\s$`, '', [' ', '\t'], ['\u00a0', '\f']],
  [r`^[\S-[a]]$`, '', ['b', '\u00a0', '😀'], ['a', '\n']],
  [r`^\i\c*$`, '', ['a-1', ':é.'], ['1a', '-']],
  [r`^[\I][\C]$`, '', ['- ', '1×'], ['a ', '1-', '1.', '1·']],
  ['^[a-z-[aeiou-[e]]]$', '', ['b', 'e'], ['a', '1']],
  ['^[^a-c-[x]]$', '', ['d'], ['a', 'x']],
  ['^[a-c-e]$', '', ['-', 'e'], ['d']],
  [r`^\p{IsGreek}\P{IsBasicLatin}$`, '', ['αé'], ['aé', 'αa']],
  [r`^\p{IsLatin-1Supplement}\p{IsPrivateUse}$`, '', ['ÿ\ue000', '\x80\u{10fffd}'], ['Ā\ue000']],
  ['^.$', '', ['😀', '\u2028'], ['\n', '\r']],
  ['^.$', 's', ['\n'], ['']],
  ['^b$', 'm', ['a\nb\nc'], ['a\rb', 'a\u2028b']],
  ['^$', 'm', ['a\n\nb', ''], ['a\n']],
  ['^[a-z]$', 'i', ['Q', '\u212a'], ['1']],
  ['^[^q]$', 'i', ['a'], ['Q']],
  [r`^\p{Lu}$`, 'i', ['A'], ['a']],
  [r`^([md])[aeiou]\1$`, 'i', ['Mum', 'DAD'], ['Mud']],
  [r`^(a)\10$`, '', ['aa0'], ['a']],
  [r`^(a)?\1b$`, '', ['b', 'aab'], ['ab']],
  [r`a b[ ]\ d { 2 }`, 'x', ['ab 12'], ['ab12']],
  ['a.(', 'qi', ['A.('], ['ab(']],
])('%s with the flags "%s"', (pattern, flags, matching, others) => {
  expect([...matching, ...others].filter((text) => matches(text, pattern, flags))).toEqual(matching);
});

test.each(
  r`( ) a** a{2,1} a{,1} a{ } ] [] [^] [a [b-a] [--a] [a--] [a-\d] [[] [a-[b]c] \ \b \0 \1 (a\1) [\1] (?=a) \p{Cs} \p{IsFoo} \p{L \pL \/`.split(
    ' ',
  ),
)('%s is refused', (pattern) => {
  expect(() => compileRegex(pattern, '')).toThrow(failure({ standardCode: 'FORX0002' }));
});

test('an error names the place, and an unknown flag is refused', () => {
  expect(() => compileRegex(r`ab\b`, '')).toThrow(/at character 4: \\b is not an escape/);
  expect(() => compileRegex('a', 'g')).toThrow(failure({ standardCode: 'FORX0001' }));
});

test.each([
  ['abc', '(b)', '[$1$0$2$10]', 'a[bbb0]c'],
  ['abc', '(b)', r`\$1\\\$&`, r`a$1\$&c`],
  ['ab', '(?:(a)|b)+', '[$1]', '[a]'],
  ['aa', 'a(a*?)?', '[$1]', '[][]'],
  ['aab', '(a*)*b', '[$1]', '[]'],
  ['a😀b', '[^ab]+?', '-', 'a-b'],
])('in %s, %s is replaced by %s', (text, pattern, by, result) => {
  expect(replace(text, pattern, by)).toBe(result);
});

test('segments include empty matches, and one expression can be used within its own segments', () => {
  const regex = compileRegex('(b)*', '');
  const seen = [];
  for (const { text, groups } of regex.segments(machine, '😀bb')) {
    seen.push(groups === undefined ? text : [...groups]);
    regex.replace(machine, 'b', '');
  }
  expect(seen).toEqual([['', ''], '😀', ['bb', 'b'], ['', '']]);
});

describe('limits', () => {
  test.each([
    '^(a+)+$',
    '^(a|aa)*$',
    r`^(\w+\s?)*$`,
    '(a*)*b',
    '(.*a){20}b',
    'a*a*a*a*a*a*a*b',
    `^${'a?'.repeat(40)}a{70}b`,
  ])('%s is stopped', (pattern) => {
    expect(() => matches(`${'a'.repeat(100)}!`, pattern)).toThrow(failure({ limit: 'backtracking' }));
  });

  test.each([
    r`\s+`,
    r`^\s+|\s+$`,
    '^(.*)/(.*)$',
    r`^(\d{1,3}\.){3}\d{1,3}$`,
    r`^[a-z]+(-[a-z]+)*$`,
    '^(foo|far)*x',
    '<[^>]*>',
  ])('%s is left to RegExp', (pattern) => {
    expect(new Risk().longestSafeText(parsePattern(pattern, ''))).toBe(Number.POSITIVE_INFINITY);
  });

  test('a risky pattern still matches a long text that it does not backtrack on', () => {
    expect(matches('word '.repeat(20_000), '(.*)a(.*)b')).toBe(false);
    expect(matches('word '.repeat(20_000), r`^(\w+\s?)*$`)).toBe(true);
  });

  test('results, nesting and size are bounded', () => {
    expect(() => replace('a'.repeat(2000), 'a', 'b'.repeat(2000))).toThrow(failure({ limit: 'stringLength' }));
    expect(() => compileRegex(',', '').split(machine, ','.repeat(1e5))).toThrow(failure({ limit: 'items' }));
    expect(() => compileRegex('('.repeat(1e4), '')).toThrow(failure({ code: 'LIMIT_EXCEEDED' }));
    expect(matches('a'.repeat(40_000), `^${'[ab]'.repeat(40_000)}$`)).toBe(true);
  });
});

describe('generated patterns', () => {
  const quantifier = fc.constantFrom('', '', '', '*', '+', '?', '*?', '+?', '{2}', '{1,3}', '{0,2}?');
  const { branches } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      { weight: 3, arbitrary: fc.constantFrom('a', 'b', '😀', '.', '[ab]', '[^a]', '(?:^)', '(?:$)') },
      { weight: 1, arbitrary: tie('branches').map((inner) => `(${inner})`) },
    ),
    branch: fc
      .array(fc.tuple(tie('atom'), quantifier), { minLength: 1, maxLength: 3 })
      .map((all) => all.flat().join('')),
    branches: fc.array(tie('branch'), { minLength: 1, maxLength: 2 }).map((all) => all.join('|')),
  }));
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '😀'), maxLength: 6 });
  const find = (pattern, input, steps) =>
    new Matcher(new Program(pattern), input, steps, () => new Error('too many steps')).find(0, input.length);

  test('the matcher and the translation agree with RegExp on the syntax that they share', () => {
    fc.assert(
      fc.property(branches, text, (source, input) => {
        const pattern = parsePattern(source, '');
        fc.pre(!new Risk().hasEmptyRounds(pattern.term) && !skipsGroups(pattern.term));
        const found = find(pattern, input, 1e9);
        expect([...compileRegex(source, '').spans(machine, input)][0]).toEqual(found);
        // RegExp lets no optional group match the empty string.
        if (source.includes(')?')) return;
        expect(new RegExp(source, 'du').exec(input)?.indices.flatMap((span) => span ?? [-1, -1])).toEqual(found);
      }),
      { numRuns: 1000 },
    );
  });

  test('what is left to RegExp at any length takes no more than quadratic time', () => {
    fc.assert(
      fc.property(branches, text, text, (source, unit, end) => {
        const pattern = parsePattern(`(${source})c`, '');
        const risk = new Risk();
        fc.pre(!risk.hasEmptyRounds(pattern.term) && risk.longestSafeText(pattern) === Number.POSITIVE_INFINITY);
        const input = unit.repeat(200).slice(0, unit.length * Math.ceil(200 / (unit.length || 1))) + end;
        expect(find(pattern, input, 100 * 200 ** 2)).toBeUndefined();
      }),
      { numRuns: 150, seed: 1 },
    );
  });
});
