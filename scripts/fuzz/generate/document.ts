import { optional, type Part } from './piece.js';
import type { Random } from './random.js';

/** Few names and values, so that paths and joins find something. Some differ as strings and not as numbers. */
export const ELEMENT_NAMES = 'a a a b b c p:a';
const VALUES = ['1', '1', '2', '2', '3', '0', '01', ' 2', '-1', 'x', 'x', 'y', '', 'x y', 'é', '😀', '&lt;&amp;'];

export const someValue = (random: Random): string => random.pick(VALUES);

/** A document of about `size` elements. Each has its own number in the attribute `n`. */
export function generateDocument(random: Random, size: number): Part {
  let count = 0;
  const widest = random.pick([3, 5, 12]);
  const child = (depth: number): Part =>
    count < size && !random.oneIn(3)
      ? element(depth + 1)
      : random.oneOf(
          () => optional`${someValue(random)}`,
          () => optional`${someValue(random)}`,
          () => optional`${random.pick([' ', '<!--1-->', '<?a 2?>', '<?b?>'])}`,
        );
  const element = (depth: number): Part => {
    const [name, number] = [random.word(ELEMENT_NAMES), ++count];
    const attributes = ['k', 'v'].map((key) => (random.oneIn(3) ? '' : optional` ${key}="${someValue(random)}"`));
    if (random.oneIn(4)) attributes.push(optional` xml:id="i${number}"`);
    if (random.oneIn(8)) attributes.push(optional` ${random.word('p:k="1" xml:lang="en" xmlns:q="urn:q"')}`);
    const children = random.some(0, Math.max(0, widest - depth * (widest >> 2) - (depth >> 1)), () => child(depth));
    return optional`<${name} n="${number}"${attributes}>${children}</${name}>`;
  };
  const children: Part[] = [];
  while (count < size) children.push(child(0));
  const around = (): Part => (random.oneIn(4) ? optional`<!--0-->` : '');
  return [around(), '<r n="0" xmlns:p="urn:p">', children, '</r>', around()];
}
