import { describe, expect, test } from 'vitest';
import { evaluate, testValues } from './support.js';

describe('as Xalan 2.7 gives them', () => {
  testValues([
    ["xalan:evaluate('1 + count(//n)')", '4'],
    ["xalan:tokenize('a b,c  d')", '[a][b,c][d]'],
    ["xalan:tokenize('a,,b;c', ',;')", '[a][b][c]'],
    ["xalan:tokenize('abc', '')", '[abc]'],
    ["count(xalan:tokenize('', ''))", '0'],
    ["count(xalan:tokenize('a b')/self::text())", '2'],
    ['xalan:distinct(//n)', '[3][1]'],
    ['xalan:difference(//n, //n[1])', '[1][3]'],
    ['xalan:intersection(//n, //n[2])', '[1]'],
    ['xalan:hasSameNodes(//n, //n[1])', 'false'],
    ['xalan:hasSameNodes(//n, /r/n)', 'true'],
  ]);
});

describe("as Microsoft's reference describes them", () => {
  const MOMENT = "'2024-03-09T14:05:07.25'";
  testValues([
    [`ms:format-date(${MOMENT}, 'dd/MM/yyyy')`, '09/03/2024'],
    [`ms:format-date(${MOMENT}, 'ddd dddd d M MMM MMMM y yy gg')`, 'Sat Saturday 9 3 Mar March 24 24 A.D.'],
    [`ms:format-date(${MOMENT}, "'day' d 'of' MMMM")`, 'day 9 of March'],
    [`ms:format-date(${MOMENT}, 'dddd, d. MMMM', 'de-DE')`, 'Samstag, 9. März'],
    [`ms:format-date(${MOMENT}, 'd MMMM', 'pl')`, '9 marca'],
    [`ms:format-date(${MOMENT}, 'MMMM', 'pl')`, 'marzec'],
    [`ms:format-date(${MOMENT})`, '3/9/2024'],
    [`ms:format-date(${MOMENT}, '', 'de-DE')`, '09.03.2024'],
    ["ms:format-date('2024-03-09T23:30:00-02:00', 'yyyy-MM-dd')", '2024-03-10'],
    ["ms:format-date('9 March', 'yyyy')", ''],
    [`ms:format-time(${MOMENT}, 'h hh H m mm s ss.fff t tt')`, '2 02 14 5 05 7 07.250 P PM'],
    [`ms:format-time(${MOMENT})`, '2:05:07 PM'],
    ["ms:format-time('00:30:00', 'hh:mm tt')", '12:30 AM'],
    ["ms:utc('2024-01-01T00:30:00.5+01:00')", '2023-12-31T23:30:00.500'],
    ["ms:utc('2024-03-09')", '2024-03-09T00:00:00.000'],
    ["ms:utc('2024')", '2024------T00:00:00.000'],
    ["ms:utc('14:05:00Z')", '----------T14:05:00.000'],
    ["ms:utc('-2024-03-09')", ''],
    ["ms:number('1.2e-3')", '0.0012'],
    ["ms:number('-INF')", '-Infinity'],
    ["ms:number('0x10')", 'NaN'],
    ['ms:number(//n) + ms:number(true())', '4'],
    ["ms:string-compare('a', 'B')", '-1'],
    ["ms:string-compare('a', 'A')", '-1'],
    ["ms:string-compare('a', 'A', '', 'u')", '1'],
    ["ms:string-compare('a', 'A', 'en-US', 'i')", '0'],
    ["ms:string-compare('ä', 'z', 'sv')", '1'],
    ["ms:local-name('p:a')", 'a'],
    ["ms:local-name('a b')", ''],
    ["count(//n[ms:namespace-uri('xml:a') = 'http://www.w3.org/XML/1998/namespace'])", '3'],
    ["count(//n[ms:namespace-uri('ms:a') = ''])", '3'],
  ]);

  test.each(["ms:format-date('2024', '', 'no such')", "ms:string-compare('a', 'b', '', 'x')"])(
    '%s fails',
    async (call) => {
      await expect(evaluate(call)).rejects.toMatchObject({ code: 'EXTENSION_FAILED', line: expect.any(Number) });
    },
  );
});
