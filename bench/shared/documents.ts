import { closeSync, openSync, writeSync } from 'node:fs';

/** A generated document: `count` parts between an opening and a closing tag. The same count gives the same bytes. */
export interface DocumentShape {
  open: string;
  part(index: number, count: number): string;
  close: string;
}

const WORDS = 'amber brook cedar delta ember fjord grove heath inlet jetty knoll larch marsh north oasis pines'.split(
  ' ',
);
const FOREIGN_WORDS = 'größe café señal Київ данные Ελλάδα 東京 数据处理 한국어 שלום مرحبا ทดสอบ 𝒳𝒴'.split(' ');

/** A well-mixed number below `bound` that depends on `seed` alone. */
function scatter(seed: number, bound: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d);
  return ((Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) >>> 0) >>> 4) % bound;
}

function words(seed: number, count: number, list: string[] = WORDS): string {
  return Array.from({ length: count }, (_, index) => list[scatter(seed * 131 + index, list.length)]).join(' ');
}

/** Flat records, in groups of about 20. Each refers to another. */
export const RECORDS: DocumentShape = {
  open: '<table>\n',
  part: (index, count) => `  <row id="r${index}" ref="r${scatter(index + 1, count)}">
    <name>${words(index, 2)}</name>
    <group>g${scatter(index + 7, Math.ceil(count / 20))}</group>
    <city>${words(index + 3, 1)}</city>
    <amount>${scatter(index + 11, 100_000)}</amount>
    <note>${words(index + 5, 5)}</note>
  </row>\n`,
  close: '</table>\n',
};

function article(list: string[]): DocumentShape {
  const paragraph = (seed: number): string =>
    `    <para>${words(seed, 40, list)} <emphasis>${words(seed + 1, 2, list)}</emphasis> ${words(seed + 2, 30, list)}
      &amp; ${words(seed + 3, 40, list)} <code>a &lt; b</code>.</para>\n`;
  return {
    open: '<article>\n',
    part: (index, count) => `  <section id="s${index}">
    <title>${words(index, 3, list)}</title>
${paragraph(index * 8)}${paragraph(index * 8 + 4)}    <para>See <link to="s${scatter(index + 1, count)}"/>.</para>
  </section>\n`,
    close: '</article>\n',
  };
}

/** Mixed content with long paragraphs. */
export const ARTICLE = article(WORDS);

export const NON_ASCII_ARTICLE = article(FOREIGN_WORDS);

/** Empty elements with ten attributes, some of them in a namespace. */
export const MAP: DocumentShape = {
  open: '<map xmlns="urn:example:map" xmlns:edit="urn:example:edit">\n',
  part: (index) =>
    `  <point id="${index}" x="${scatter(index, 36_000) / 100}" y="${scatter(index + 1, 18_000) / 100}" ` +
    `height="${scatter(index + 2, 4000)}" kind="${words(index, 1)}" label="${words(index + 1, 3)}" visible="true" ` +
    `edit:version="${scatter(index + 3, 9)}" edit:set="${scatter(index + 4, 1e6)}" edit:time="2001-02-03T04:05:06Z"/>\n`,
  close: '</map>\n',
};

export function writeDocument(file: string, shape: DocumentShape, count: number): void {
  const descriptor = openSync(file, 'w');
  let pending = `<?xml version="1.0" encoding="UTF-8"?>\n${shape.open}`;
  for (let index = 0; index < count; index++) {
    pending += shape.part(index, count);
    if (pending.length < 65_536) continue;
    writeSync(descriptor, pending);
    pending = '';
  }
  writeSync(descriptor, pending + shape.close);
  closeSync(descriptor);
}

/** How many parts make a document of about this size. */
export function countForMegabytes(shape: DocumentShape, megabytes: number): number {
  const estimate = (count: number): number => {
    const sample = Array.from({ length: 100 }, (_, index) => shape.part(Math.floor((index * count) / 100), count));
    return Math.ceil((megabytes * 1e8) / Buffer.byteLength(sample.join('')));
  };
  // Ids grow longer with the count, so the first estimate is refined once.
  return estimate(estimate(100));
}
