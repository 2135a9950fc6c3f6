/** a, b, … z, aa, ab, … */
export function alphabetic(letters: string): (value: number) => string {
  return (value) => {
    let text = '';
    for (let rest = value; rest > 0; rest = Math.floor((rest - 1) / letters.length)) {
      text = letters[(rest - 1) % letters.length] + text;
    }
    return text;
  };
}

export const LATIN_LETTERS = 'abcdefghijklmnopqrstuvwxyz';

const ROMAN_PLACE = ['', '0', '00', '000', '01', '1', '10', '100', '1000', '02'];
const [ROMAN_UNITS, ROMAN_TENS, ROMAN_HUNDREDS] = ['IVX', 'XLC', 'CDM'].map((signs) =>
  ROMAN_PLACE.map((shape) => [...shape].map((sign) => signs[Number(sign)]).join('')),
);

export function roman(value: number): string {
  const hundreds = ROMAN_HUNDREDS[Math.floor(value / 100) % 10];
  return 'M'.repeat(value / 1000) + hundreds + ROMAN_TENS[Math.floor(value / 10) % 10] + ROMAN_UNITS[value % 10];
}
