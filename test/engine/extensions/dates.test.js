import { afterEach, describe, expect, test, vi } from 'vitest';
import { evaluate, testValues } from './support.js';

describe('reading', () =>
  testValues([
    ["date:date('2001-02-03T04:05:06+05:30')", '2001-02-03+05:30'],
    ["date:date('2001-02-03+00:00')", '2001-02-03Z', '2001-02-03'],
    ["date:date(' 2001-02-03 ')", '2001-02-03', ''],
    ["date:date('2001-12-31T24:00:00')", '2002-01-01', ''],
    ["date:date('1900-02-29')", ''],
    ["date:date('0000-01-01')", ''],
    ["date:time('04:05:06.50Z')", '04:05:06.5Z'],
    ["date:year('-0001')", '-1'],
    ["date:leap-year('-0001')", 'true'],
    ["date:leap-year('x')", 'NaN'],
    ["date:month-name('2001-05-05:00')", 'May'],
    ["date:month-in-year('--05')", '5', 'NaN'],
    ["date:day-in-month('--02-30')", 'NaN', '30'],
    ["date:week-in-year('2005-01-01')", '53'],
    ["date:week-in-year('2008-12-29')", '1'],
    ["date:week-in-month('2005-05-02')", '2'],
    ["date:day-name('0001-01-01')", 'Monday'],
    ["date:hour-in-day('2001-01-01')", 'NaN'],
  ]));

describe('arithmetic', () =>
  testValues([
    ["date:add('2001-01-31', 'P1M1D')", '2001-03-01'],
    ["date:add('2001', 'PT1S')", '2001-01-01T00:00:01', '2001-01-01T00:00:01Z'],
    ["date:add('0001-01-01', '-P1D')", '-0001-12-31'],
    ["date:add('2001-01-01', 'P999999999999D')", '2737909007-12-28'],
    ["date:add('2001-01-01Z', '-PT0.1S')", '2000-12-31T23:59:59.9Z', '2000-12-31T23:59:59.8999999999942Z'],
    ["date:add('2001-01-01', 'P99999999999999999999Y')", ''],
    ["date:add-duration('P13M', 'PT100H')", 'P1Y1M4DT4H'],
    ["date:add-duration('P1M', '-P1D')", ''],
    ["date:sum(str:split('P1D -PT1S PT1M'))", 'P1DT59S'],
    ["date:difference('2001-07', '2003-05-04')", 'P1Y10M'],
    ["date:difference('2001-07-03Z', '2001-07-01+05:00')", '-P2DT5H'],
    ["date:seconds('1971+01:00')", '31532400'],
    ["date:seconds('P1M')", 'NaN'],
    ['date:duration(1234567.891)', 'P14DT6H56M7.891S', 'P14DT6H56M7.891000000061467S'],
    ['date:duration(1 div 0)', ''],
    ['date:duration(0)', 'P0D'],
  ]));

describe('patterns', () => {
  testValues([
    [
      `date:format-date('2001-07-04T12:08:56.235-07:00', "EEE, d MMM ''yy h:mm:ss.SSS a Z")`,
      "Wed, 4 Jul '01 12:08:56.235 PM -0700",
    ],
    [
      `date:format-date('2001-07-04T00:08:56Z', "EEEE MMMM G D F w W k K 'o''clock' z XXX")`,
      "Wednesday July AD 185 1 27 2 24 0 o'clock UTC Z",
    ],
    ["date:format-date('2001', 'yyyy-MM-dd HH z')", '2001-01-01 00 '],
    ["date:format-date('--07-04', 'yyyy/MM/dd/E')", '/07/04/'],
    ["date:format-date('July', 'yyyy')", ''],
    ["date:parse-date('Wed, 4 Jul 2001 12:08:56 PDT', 'EEE, d MMM yyyy HH:mm:ss z')", '2001-07-04T12:08:56-07:00'],
    ["date:parse-date('990704', 'yyMMdd')", '1999-07-04'],
    ["date:parse-date('12:30 am', 'h:mm a')", '00:30:00'],
    ["date:parse-date('february 29', 'MMMM d')", '--02-29'],
    ["date:parse-date('2000.366', 'yyyy.D')", '2000-12-31'],
    ["date:parse-date('29.2.2001', 'd.M.yyyy')", ''],
    ["date:parse-date('1.13.2001', 'd.M.yyyy')", ''],
    ["date:parse-date('2001 and more', 'yyyy')", ''],
  ]);
  test('an unknown letter is named', () =>
    expect(evaluate("date:format-date('2001', 'yyyyT')")).rejects.toThrow('"T"'));
});

describe('the present', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('is SOURCE_DATE_EPOCH', async () => {
    vi.stubEnv('SOURCE_DATE_EPOCH', '1000000000');
    const expression = "concat(date:date-time(), ' ', date:date(), ' ', date:seconds())";
    expect(await evaluate(expression)).toBe('2001-09-09T01:46:40Z 2001-09-09Z 1000000000');
    expect(await evaluate(expression, { compat: 'libxslt' })).toBe('2001-09-09T01:46:40Z 2001-09-09 1000000000');
  });

  test('fails on a SOURCE_DATE_EPOCH that is no number', async () => {
    vi.stubEnv('SOURCE_DATE_EPOCH', 'yesterday');
    await expect(evaluate('date:year()')).rejects.toThrow('SOURCE_DATE_EPOCH');
  });

  test('is otherwise the clock', async () => {
    vi.stubEnv('SOURCE_DATE_EPOCH', '');
    const before = Math.floor(Date.now() / 1000);
    const seconds = Date.parse(await evaluate('date:date-time()')) / 1000;
    expect(seconds).toBeGreaterThanOrEqual(before);
    expect(seconds).toBeLessThanOrEqual(Date.now() / 1000);
  });
});
