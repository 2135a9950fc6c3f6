import { describe, expect, test } from 'vitest';
import { evaluate, testValues } from './support.js';

describe('math', () =>
  testValues([
    ['math:max(//n)', '3'],
    ['math:min(//n)', '1'],
    ['math:max(/none)', 'NaN'],
    ['math:min(//n | //s)', 'NaN'],
    ['math:highest(//n)', '[3][3]'],
    ['math:lowest(//n | //s)', ''],
    ['math:power(2, -2)', '0.25'],
    ['math:power(10, -5) = 0.00001', 'true'],
    ['math:power(0 div 0, 0)', 'NaN'],
    ['math:power(-1, 1 div 0)', '1'],
    ["math:constant('PI', 4.9)", '3.14'],
    ["math:constant('SQRRT2', 6)", '1.4142'],
    ["math:constant('constructor', 6)", 'NaN'],
    ["math:constant('E', 0)", 'NaN'],
    ['math:random() != math:random() and math:random() < 1', 'true'],
  ]));

describe('sets', () =>
  testValues([
    ['set:distinct(//n | //s)', '[3][1][a][bc]'],
    ['set:difference(/r/*, //n | //e)', '[a][bc]'],
    ['set:intersection(/r/*, //s | /r)', '[a][bc]'],
    ['set:has-same-node(//n, //s)', 'false'],
    ['set:leading(//n, //n[3])', '[3][1]'],
    ['set:leading(//n, //s)', ''],
    ['set:trailing(//n, /none)', '[3][1][3]'],
    ['set:trailing(//n, //n)', '[1][3]'],
  ]));

describe('strings', () =>
  testValues([
    ["str:tokenize(' a  b ')", '[a][b]'],
    ["str:tokenize('a😀b😁c,d', ',😀')", '[a][b😁c][d]'],
    ["str:tokenize('a😀', '')", '[a][😀]'],
    ["name(str:split('a b')[1]/following-sibling::*)", 'token'],
    ["str:split('a--b---c--', '--')", '[a][b][-c]'],
    ["str:split('aXbxc', 'x')", '[aXb][c]', '[a][b][c]'],
    ['str:concat(//n)', '313'],
    ["str:padding(5.9, 'a😀')", 'a😀a😀a'],
    ["str:padding(2, '')", '  '],
    ['str:padding(-1)', ''],
    ["str:align('😀b', '12345', 'center')", '1😀b45'],
    ["str:align('ab', '12345', 'right')", '123ab'],
    ["str:align('abc', '12', 'right')", 'ab'],
    ["str:replace('a.b.', '.', '$&')", '[a$&b$&]'],
    ["str:replace('abca', //s, //n)", '[313]'],
    ["str:replace('abca', //s, 'X')", '[XX]'],
    ["str:replace('aab', str:split('a ab'), str:split('1 2'))", '[12]'],
    ["str:replace('a😀c', '', '-')", '[a-😀-c]'],
    ["str:replace('xyabcz', //s | //e, //n)", '[x3y31z]'],
    ["str:replace('a', 'a', '') = ''", 'true'],
    ["str:encode-uri('é /@#%20%', true())", '%C3%A9%20%2F%40%23%20%25', '%C3%A9%20%2F@%23%2520%25'],
    ["str:encode-uri('a b/?[]', false())", 'a%20b/?[]'],
    ["str:encode-uri('é€', true(), 'iso-8859-1')", '%E9%3F'],
    ["str:encode-uri('a', true(), 'unknown')", ''],
    ["str:decode-uri('é%C3%a9+%2%')", 'éé+%2%'],
    ["str:decode-uri('a%E9')", ''],
    ["str:decode-uri('a%00')", ''],
    ["str:decode-uri('%83e%83X', 'Shift_JIS')", 'テス'],
  ]));

describe('crypto', () => {
  testValues([
    ["crypto:md4('abc')", 'a448017aaf21d8525fc10ae87aa6729d'],
    ["crypto:md4(str:padding(80, '1234567890'))", 'e33b4ddc9c38f2199c3e7b164fcc0536'],
    ["crypto:md5('')", 'd41d8cd98f00b204e9800998ecf8427e', ''],
    ["crypto:sha1('abc')", 'a9993e364706816aba3e25717850c26c9cd0d89d'],
    ["crypto:rc4_encrypt('key', 'text é')", '85d318314bb3ce'],
    ["crypto:rc4_decrypt('key', '85d318314bb3ce')", 'text é'],
  ]);
  test.each([
    ["crypto:rc4_decrypt('key', 'zz')", 'hexadecimal'],
    ["crypto:rc4_decrypt('key', 'ffffffff')", 'not text'],
    ["crypto:rc4_encrypt(str:padding(129), 'a')", '128 bytes'],
  ])('%s fails', (expression, reason) => expect(evaluate(expression)).rejects.toThrow(reason));
});

describe('dynamic', () => {
  testValues([
    ["dyn:evaluate('concat($fragment, math:max(//n))')", 'ab3'],
    ["//n[dyn:evaluate('position() = last() - 1')]", '[1]'],
    ["dyn:evaluate('')", ''],
    ["dyn:map(//n, '. * position()')", '[3][2][9]'],
    ["dyn:map(//n, '. > 1')", '[true][][true]'],
    ["name(dyn:map(//s, 'string()'))", 'exsl:string'],
    ["dyn:map(//n, 'following-sibling::s')", '[a][bc]'],
    ['dyn:map(//s, \'str:tokenize(., "")\')', '[a][b][c]'],
    ["dyn:sum(//n, '. * 2')", '14'],
    ["dyn:sum(/none, '.')", '0'],
    ["dyn:max(//s, 'string-length()')", '2'],
    ["dyn:min(//n, '1 +')", 'NaN'],
    ["dyn:closure(//n[3], 'preceding-sibling::n[1] | following-sibling::n[1]')", '[3][1][3]'],
  ]);
  test('an invalid expression gives no nodes and a warning', async () => {
    const messages = [];
    expect(await evaluate("count(dyn:evaluate('1 +'))", { onMessage: (message) => messages.push(message) })).toBe('0');
    expect(messages).toMatchObject([{ kind: 'warning', text: expect.stringContaining('"1 +"') }]);
  });
});

describe('regular expressions', () => {
  testValues([
    ["regexp:test('Abc', '^a')", 'false'],
    ["regexp:test('Abc', '^a', 'gi') and regexp:test('A', '^a', 'gi')", 'true'],
    ["regexp:test('a-b', 'a\\-b')", 'true'],
    ["regexp:match('x 12-34', '(\\d+)-(y)?(\\d+)')", '[12-34][12][][34]'],
    ["regexp:match('a😀é', '.', 'g')", '[a][😀][é]'],
    ["regexp:replace('a1b2', '\\d', '', '-')", 'a-b2'],
    ["regexp:replace('ab', '', 'g', '-')", '-a-b-'],
    ["regexp:replace('xab', '(a)(?<last>b)', 'g', '$2$1$$$&$3$10$<last>$`')", 'xba$ab$3a0bx'],
  ]);
  test('an invalid one names the function', () =>
    expect(evaluate("regexp:test('a', '(')")).rejects.toMatchObject({
      code: 'EXTENSION_FAILED',
      message: expect.stringContaining('regexp:test'),
    }));
});

describe('saxon and libxslt', () =>
  testValues([
    ["saxon:evaluate('1 + 1')", '2'],
    ["//n[saxon:eval(saxon:expression('. = 1'))]", '[1]'],
    ["dyn:map(/ | //n | //@a | /r/text() | //e, 'saxon:line-number()')", '[-1][1][1][2][2][3][4][4]'],
    ['saxon:line-number(//s)', '4'],
    ['saxon:line-number(/none)', '-1'],
    ["libxslt:test('a')", 'a'],
  ]));

describe('limits', () => {
  test.each(['str:padding(1000000000000)', 'str:padding(1 div 0)'])('%s is refused', (expression) =>
    expect(evaluate(expression)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'stringLength' }),
  );
  test.each([
    ["str:replace(str:padding(100), ' ', str:padding(100))", 'stringLength'],
    ["str:replace(str:padding(100), '', str:padding(100))", 'stringLength'],
    ["regexp:replace(str:padding(100), ' ', 'g', '$`')", 'stringLength'],
    ['str:encode-uri(str:padding(900), true())', 'stringLength'],
    ["str:tokenize(str:padding(900), '')", 'fragmentNodes'],
  ])('%s passes %s', (expression, limit) =>
    expect(evaluate(expression, { limits: { stringLength: 1000, fragmentNodes: 1000 } })).rejects.toMatchObject({
      limit,
    }),
  );
});
