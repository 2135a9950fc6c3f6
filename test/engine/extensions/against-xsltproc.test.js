import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { lacks } from '../../programs.js';
import { evaluateAll, SOURCE, stylesheetFor } from './support.js';

const CALLS = Number(process.env.EXSLT_CALLS ?? 600);

const oneOf = (words) => fc.constantFrom(...words.split(' ').map((word) => (word === '_' ? '' : word)));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const twoDigits = (max) => fc.integer({ min: 0, max }).map((value) => `${value}`.padStart(2, '0'));
const literal = (text) => joined("'", text, "'");
const call = (names, ...operands) =>
  joined(
    oneOf(names),
    '(',
    fc.tuple(...operands).map((texts) => texts.join(', ')),
    ')',
  );

const year = fc.oneof(oneOf('0001 -0001 -0005 0000 1900 2000 12345 02001 999'), fc.integer({ min: 1960, max: 2040 }));
const month = twoDigits(13);
const day = fc.oneof(twoDigits(32), oneOf('01 28 29 30 31'));
const fraction = oneOf('_ _ _ .5 .25 .1 .123 .000');
const time = joined(twoDigits(24), ':', twoDigits(60), ':', twoDigits(60), fraction);
const date = joined(year, '-', month, '-', day);
const moment = literal(
  joined(
    fc.oneof(
      { weight: 4, arbitrary: joined(date, 'T', time) },
      { weight: 4, arbitrary: date },
      joined(year, '-', month),
      year,
      time,
      joined('--', month, fc.oneof(oneOf('_ --'), joined('-', day))),
      joined('---', day),
    ),
    oneOf('_ _ _ Z +00:00 -05:00 +05:30 -12:45 +23:59 +24:00'),
  ),
);
const amount = (unit) => fc.oneof(fc.constant(''), joined(fc.nat(500), unit));
const duration = literal(
  joined(
    oneOf('P P -P'),
    fc.oneof(fc.constant(''), joined(amount('Y'), amount('M'))),
    amount('D'),
    fc.oneof(fc.constant(''), joined('T', amount('H'), amount('M'), amount(joined(fraction, 'S')))),
  ),
);
const number = fc.oneof(fc.integer({ min: -20, max: 20 }), joined(fc.integer({ min: -1e7, max: 1e7 }), fraction));
const textOf = (alphabet, maxLength) => literal(fc.string({ unit: fc.constantFrom(...alphabet), maxLength }));
const text = textOf('aAb ,é😀', 8);
const short = textOf('aAb ,é', 2);
const words = fc.oneof(short, call('str:tokenize', text), fc.constant('//s | //e'));

const READERS = `date time year leap-year month-in-year month-name month-abbreviation week-in-year week-in-month day-in-year
  day-in-month day-of-week-in-month day-in-week day-name day-abbreviation hour-in-day minute-in-hour second-in-minute seconds`;

const FAMILIES = {
  'date readers': call(
    READERS.split(/\s+/)
      .map((name) => `date:${name}`)
      .join(' '),
    moment,
  ),
  'date arithmetic': fc.oneof(
    call('date:add', moment, duration),
    call('date:difference', moment, moment),
    call('date:add-duration', duration, duration),
    call('date:seconds', duration),
    call('date:duration', number),
  ),
  strings: fc.oneof(
    call('str:tokenize', text, short),
    // libexslt cuts characters into bytes when the separator is empty.
    call(
      'str:split',
      text,
      short.filter((separator) => separator !== "''"),
    ),
    call('str:replace', text, words, words),
    call('str:align', text, text, literal(oneOf('left right center other'))),
    call('str:padding', fc.integer({ min: -2, max: 12 }), text),
    call('str:encode-uri', textOf('a2 %@#/[~é😀', 6), oneOf('true() false()')),
    call('str:decode-uri', textOf(['%41', '%c3%A9', '%E9', '%', 'é', '+', 'z'], 4)),
  ),
  crypto: fc.oneof(
    call('crypto:md4 crypto:md5 crypto:sha1', call('str:padding', fc.nat(200), text)),
    call('crypto:rc4_encrypt', text, call('str:padding', fc.integer({ min: 1, max: 300 }), text)),
  ),
  math: fc.oneof(
    call('math:abs math:sqrt', number),
    call('math:power', fc.integer({ min: -12, max: 12 }), fc.integer({ min: -9, max: 14 })),
    call('math:constant', literal(oneOf('PI E SQRRT2 LN2 LN10 LOG2E SQRT1_2 TAU')), fc.integer({ min: -1, max: 14 })),
  ),
};

describe.skipIf(lacks('xsltproc'))('compat gives what xsltproc gives', () => {
  test.each(Object.keys(FAMILIES))('%s', async (family) => {
    const expressions = fc.sample(FAMILIES[family], { seed: 1, numRuns: CALLS, unbiased: true });
    const folder = mkdtempSync(join(tmpdir(), 'xsltkit-exslt-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'calls.xsl'), stylesheetFor(expressions));
    const printed = execFileSync('xsltproc', ['calls.xsl', '-'], { cwd: folder, input: SOURCE, maxBuffer: 1 << 26 });
    const theirs = printed.toString().split('\n');
    const ours = await evaluateAll(expressions, { compat: 'libxslt' });
    const compared = expressions.map((expression, index) => [expression, theirs[index], ours[index]]);
    expect(compared.filter(([, expected, actual]) => expected !== actual).slice(0, 12)).toEqual([]);
  });
});
