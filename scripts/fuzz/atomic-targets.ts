// The pictures and lexical forms of XPath 3.1.
import { DEFAULT_DECIMAL_FORMAT } from '../../engine/core/machine/decimal-format.js';
import { Scope } from '../../engine/tree/scope.js';
import { Type, typeNamed } from '../../engine/xdm/atomic-types.js';
import { stringOf } from '../../engine/xdm/canonical.js';
import { castText } from '../../engine/xdm/cast.js';
import { CODEPOINT } from '../../engine/xdm/collation.js';
import { isSameValue } from '../../engine/xdm/compare.js';
import type { Atomic } from '../../engine/xdm/items.js';
import type { Moment } from '../../engine/xdm/moment.js';
import { compileDatePicture } from '../../engine/xpath3/functions/dates/format-date.js';
import { parseIetfDate } from '../../engine/xpath3/functions/dates/ietf-date.js';
import { compileIntegerPicture } from '../../engine/xpath3/functions/numbers/format-integer.js';
import { compileNumberPicture } from '../../engine/xpath3/functions/numbers/format-number.js';
import { compileNumbering } from '../../engine/xpath3/functions/numbers/numbering.js';
import { mutateText } from './mutate.js';
import type { Target } from './targets.js';

const values = (type: Type, texts: string): Atomic[] => texts.split(' ').map((text) => castText(text, type) as Atomic);

const INTEGERS = [0, 1, -21, 9999, 10_000, 2 ** 53 - 1, 10n ** 30n, 10n ** 200n];
const NUMBERS = [
  ...values(Type.Decimal, `0 -0.005 1234567.891 ${'9'.repeat(40)}.5`),
  ...values(Type.Double, '-0 NaN INF 5e-324 1.7e308 0.99999'),
  ...values(Type.Float, '0.1 3e38'),
];
const MOMENTS = values(Type.DateTime, '2024-02-29T23:59:59.999-00:30 0000-01-01T00:00:00 -2000000000-12-31T12:00:00Z');

/** Each gives all that it writes with a picture. */
const FORMATTERS: Record<string, { examples: string; write(picture: string): string[] }> = {
  integer: {
    examples: '#,##0 001;o Ww;o(-e)t I α ① 一 ٠,٠٠',
    write: (picture) => INTEGERS.map(compileIntegerPicture(picture, 'en')),
  },
  numbering: {
    examples: '1.a.I (01) Ww ア',
    write: (format) => [compileNumbering({ format, groupingSeparator: ',', groupingSize: '3' })(INTEGERS)],
  },
  number: {
    examples: '#,##0.00 0% 00.0#e00 #.#,#‰;(0) ¤#e0end',
    write: (picture) =>
      NUMBERS.map(compileNumberPicture(picture, { ...DEFAULT_DECIMAL_FORMAT, exponentSeparator: 'e' })),
  },
  date: {
    examples: "[Y0001]-[M01]-[D1o] [FNn,3-3][[[MI]]] [h]:[m]:[s].[f0'0#,2-5][PN] [Z0:00t][ZZ][zN] [YWw,*-2][E][W][w]",
    write(picture) {
      const write = compileDatePicture(Type.DateTime, picture, { place: 'Europe/Paris' }, Scope.EMPTY);
      return MOMENTS.map(({ value }) => write(value as Moment));
    },
  },
};

const PICTURE_WORDS = '# 0 9 , . ; % ‰ e - * [ ] [Y] [f [Z ,2-3 N n w W i o t 𝟏 ٠'.split(' ');

const LEXICAL_FORMS = `decimal=-12.50 integer=+007 unsignedLong=18446744073709551615 double=1.5E-7 float=16777217
  duration=-P1Y2M3DT4H5M6.7S dayTimeDuration=PT36H dateTime=2024-02-29T24:00:00+14:00 date=-0001-12-31Z time=01:02:03.40
  gYearMonth=2024-02 gMonthDay=--02-29 gDay=---31 hexBinary=0aFF base64Binary=YWJjZA== language=en-GB Name=a:b`;

export const ATOMIC_TARGETS: Record<string, Target> = {
  picture3: {
    share: 5,
    generate(random) {
      const kind = random.pick(Object.keys(FORMATTERS));
      return { kind, picture: mutateText(random, random.word(FORMATTERS[kind].examples), PICTURE_WORDS) };
    },
    run({ kind, picture }) {
      const written = FORMATTERS[`${kind}`].write(`${picture}`);
      if (written.some((text) => typeof text !== 'string' || text.includes('undefined'))) throw new Error(`${written}`);
    },
  },
  lexical: {
    share: 5,
    generate(random) {
      const [type, text] = random.oneIn(8)
        ? ['ietf', 'Wed, 6 Jun 94 07:29:35.5 -05:00 (EST)']
        : random.pick(LEXICAL_FORMS.split(/\s+/)).split(/=(.*)/);
      return { type, text: mutateText(random, text, '0 1 9 00 24 60 Z T E INF PT ='.split(' ')) };
    },
    run({ type, text }) {
      const value = type === 'ietf' ? parseIetfDate(`${text}`) : castText(`${text}`, typeNamed(`${type}`) as Type);
      const again = castText(stringOf(value), (value as Atomic).type);
      if (!isSameValue(value, again, CODEPOINT)) throw new Error(`${stringOf(value)} is read as another value`);
    },
  },
};
