import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { ARTICLE, type DocumentShape, MAP, RECORDS, writeDocument } from '../shared/documents.js';
import { benchStylesheet } from '../shared/files.js';

export interface WarmCase {
  group: string;
  name: string;
  stylesheet: string;
  source: string;
}

const GENERATED: [name: string, stylesheet: string, shape: DocumentShape, count: number][] = [
  ['small-table', 'table', RECORDS, 10],
  ['table', 'table', RECORDS, 2000],
  ['identity', 'identity', RECORDS, 2000],
  ['grouping', 'grouping', RECORDS, 2000],
  ['sorting', 'sorting', RECORDS, 2000],
  ['recursion', 'string-building', RECORDS, 500],
  ['article', 'article', ARTICLE, 200],
  ['attributes', 'points', MAP, 2000],
];

export function generatedCases(folder: string): WarmCase[] {
  return GENERATED.map(([name, stylesheet, shape, count]) => {
    const source = join(folder, `${name}.xml`);
    writeDocument(source, shape, count);
    return { group: 'generated', name, stylesheet: benchStylesheet(stylesheet), source };
  });
}

/** The cases of a list of `{ name, stylesheet, source }`, with paths from its folder, which names the group. */
export function listedCases(file: string): WarmCase[] {
  const folder = dirname(resolve(file));
  const list: Omit<WarmCase, 'group'>[] = JSON.parse(readFileSync(file, 'utf8'));
  return list.map(({ name, stylesheet, source }) => ({
    group: basename(folder),
    name,
    stylesheet: resolve(folder, stylesheet),
    source: resolve(folder, source),
  }));
}

export function docbookCases(document: string, stylesheets: string): WarmCase[] {
  return ['html', 'fo'].map((name) => ({
    group: 'docbook',
    name,
    stylesheet: resolve(stylesheets, name, 'docbook.xsl'),
    source: resolve(document),
  }));
}
