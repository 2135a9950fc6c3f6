import { alphabetic, LATIN_LETTERS, roman } from './number-format-letters.js';

/** Writes a positive integer; undefined if the sequence does not go so far. */
export type Sequence = (value: number) => string | undefined;

function range(first: number, last: number, without = ''): string {
  const codes = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return [...String.fromCodePoint(...codes)].filter((letter) => !without.includes(letter)).join('');
}

/** A sign for each number, as far as they go. */
function listed(signs: string): Sequence {
  return (value) => signs[value - 1];
}

/** Nine letters for the units, nine for the tens, and so on; the highest place first. */
function additive(letters: string): Sequence {
  return (value) => {
    let text = '';
    for (let rest = value, place = 0; rest > 0; rest = Math.floor(rest / 10), place += 9) {
      const letter = rest % 10 === 0 ? '' : letters[place + (rest % 10) - 1];
      if (letter === undefined) return undefined;
      text = letter + text;
    }
    return text;
  };
}

/** Below a million: the thousands, as `mark` writes them, then the rest. */
function withThousands(small: Sequence, mark: (thousands: string) => string): Sequence {
  return (value) => {
    if (value >= 1e6) return undefined;
    return (value < 1000 ? '' : mark(small(Math.floor(value / 1000)) ?? '')) + small(value % 1000);
  };
}

const greekLetters = additive('αβγδεϛζηθικλμνξοπϟρστυφχψωϡ');
const greek = withThousands(greekLetters, (thousands) => thousands.replace(/./g, '͵$&'));
const slavonicLetters = additive('авгдеѕзиѳіклмнѯопчрстуфхѱѡц');
/** From 11 to 19 the units come first, as they are spoken. */
const slavonic = withThousands(
  (value) => slavonicLetters(value)?.replace(/і(.)$/, '$1і'),
  (thousands) => thousands.replace(/./g, '҂$&'),
);
const hebrewLetters = additive('אבגדהוזחטיכלמנסעפצקרשת');
/** 400 is the highest letter, and 15 and 16 are written 9+6 and 9+7. */
const hebrew = withThousands(
  (value) => ('ת'.repeat(value / 400) + hebrewLetters(value % 400)).replace(/יה$/, 'טו').replace(/יו$/, 'טז'),
  (thousands) => `${thousands}׳`,
);

interface Ideographs {
  /** From zero to nine. */
  readonly digits: string;
  /** Ten, hundred and thousand. */
  readonly places: string;
  /** The powers of ten thousand. */
  readonly myriads: string;
  /** Where the digit one is left out: before any place, before a leading ten, or nowhere. */
  readonly omitsOne: 'always' | 'teens' | 'never';
  /** Whether a zero stands for places that are skipped. */
  readonly marksGaps: boolean;
}

function ideographic({ digits, places, myriads, omitsOne, marksGaps }: Ideographs): Sequence {
  return (value) => {
    const figures = [...`${value}`].map(Number);
    let text = '';
    let isGap = false;
    for (const [index, figure] of figures.entries()) {
      const power = figures.length - 1 - index;
      const place = places[(power % 4) - 1] ?? '';
      if (figure !== 0) {
        const isTeen = omitsOne === 'teens' && index === 0 && power % 4 === 1;
        const isImplied = figure === 1 && place !== '' && (omitsOne === 'always' || isTeen);
        text += (isGap && marksGaps ? digits[0] : '') + (isImplied ? '' : digits[figure]) + place;
      }
      isGap = figure === 0;
      if (power % 4 === 0 && power > 0 && figures.slice(Math.max(0, index - 3), index + 1).some(Boolean)) {
        text += myriads[power / 4 - 1];
        isGap = false;
      }
    }
    return text;
  };
}

const EVERYDAY = { digits: '零一二三四五六七八九', places: '十百千' };
const japanese = (digits: string, places: string, omitsOne: Ideographs['omitsOne']): Sequence =>
  ideographic({ digits, places, myriads: '万億兆', omitsOne, marksGaps: false });

function chinese(lang: string, isFormal: boolean): Sequence {
  const isSimplified = /^zh($|-(cn|sg|hans))/.test(lang);
  const formal = { digits: isSimplified ? '零壹贰叁肆伍陆柒捌玖' : '零壹貳參肆伍陸柒捌玖', places: '拾佰仟' };
  const myriads = isSimplified ? '万亿兆' : '萬億兆';
  const omitsOne = isFormal ? 'never' : 'teens';
  return ideographic({ ...(isFormal ? formal : EVERYDAY), myriads, omitsOne, marksGaps: true });
}

const HIRAGANA = 'あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをん';
const IROHA = 'いろはにほへとちりぬるをわかよたれそつねならむうゐのおくやまけふこえてあさきゆめみしゑひもせす';
const katakana = (hiragana: string): string =>
  hiragana.replace(/./g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60));

/** The sequence that starts with a token in lower case, or in a script without case. */
function lowerSequence(token: string, lang: string, letterValue: string | undefined): Sequence | undefined {
  const isTraditional = letterValue === 'traditional';
  const isAlphabetic = letterValue === 'alphabetic';
  switch (token) {
    case 'a':
      return alphabetic(LATIN_LETTERS);
    case 'i':
      return isAlphabetic ? undefined : (value) => (value < 4000 ? roman(value).toLowerCase() : undefined);
    case 'α':
      return isTraditional ? greek : alphabetic(range(0x3b1, 0x3c9, 'ς'));
    case 'а':
      return isTraditional ? slavonic : alphabetic(range(0x430, 0x44f, 'йъыь'));
    case 'א':
      return isTraditional ? hebrew : alphabetic(range(0x5d0, 0x5ea, 'ךםןףץ'));
    case 'ა':
      return isAlphabetic ? alphabetic(range(0x10d0, 0x10f0)) : additive('აბგდევზჱთიკლმნჲოპჟრსტჳფქღყშჩცძწჭხჴჯჰჵ');
    case 'ա':
      return isAlphabetic ? alphabetic(range(0x561, 0x586)) : additive(range(0x561, 0x584));
    case 'ا':
    case 'أ':
      return alphabetic(token + (isTraditional ? 'بجدهوزحطيكلمنسعفصقرشتثخذضظغ' : 'بتثجحخدذرزسشصضطظعغفقكلمنهوي'));
    case 'क':
      return alphabetic(range(0x915, 0x939, '\u0929\u0931\u0933\u0934'));
    case 'ก':
      return alphabetic(range(0xe01, 0xe2e, 'ฃฅฆฤฦ'));
    case 'あ':
      return alphabetic(HIRAGANA);
    case 'い':
      return alphabetic(IROHA);
    case 'ア':
      return alphabetic(katakana(HIRAGANA));
    case 'イ':
      return alphabetic(katakana(IROHA));
    case '가':
      return alphabetic('가나다라마바사아자차카타파하');
    case 'ㄱ':
      return alphabetic('ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ');
    case '일':
      return ideographic({ ...KOREAN, omitsOne: 'always', marksGaps: false });
    case '一':
      return lang.startsWith('zh') ? chinese(lang, false) : japanese(EVERYDAY.digits, EVERYDAY.places, 'always');
    case '壱':
      return japanese('零壱弐参四伍六七八九', '拾百阡', 'never');
    case '壹':
      return chinese(lang, true);
    case '甲':
      return listed('甲乙丙丁戊己庚辛壬癸');
    case '子':
      return listed('子丑寅卯辰巳午未申酉戌亥');
    case '①':
      return listed(range(0x2460, 0x2473) + range(0x3251, 0x325f) + range(0x32b1, 0x32bf));
    case '⑴':
      return listed(range(0x2474, 0x2487));
    case '⒈':
      return listed(range(0x2488, 0x249b));
    case 'ａ':
      return alphabetic(range(0xff41, 0xff5a));
    default:
      return undefined;
  }
}

const KOREAN = { digits: '영일이삼사오육칠팔구', places: '십백천', myriads: '만억조' };

/** The numbering sequence that starts with a token, other than a decimal one; undefined if there is none. */
export function findSequence(token: string, lang: string, letterValue: string | undefined): Sequence | undefined {
  const lower = token.toLowerCase();
  const sequence = lowerSequence(lower, lang.toLowerCase(), letterValue);
  return sequence === undefined || lower === token ? sequence : (value) => sequence(value)?.toUpperCase();
}
