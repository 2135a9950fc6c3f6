// What the fuzzer feeds to each parser. Whatever is accepted is also used, so that a fault in what was built shows.
import { Catalogs } from '../../engine/xml/catalog.js';
import { ATOMIC_TARGETS } from './atomic-targets.js';
import * as corpus from './corpus.js';
import { compileInMemory, type Files, resourceAmong, type Settings } from './engine.js';
import { generateDocument } from './generate/document.js';
import { anyValue } from './generate/expression.js';
import { escapeAttribute, XSL_NAMESPACE } from './generate/markup.js';
import { generatePattern } from './generate/pattern.js';
import { type Part, render } from './generate/piece.js';
import { Random } from './generate/random.js';
import type { Scope } from './generate/scope.js';
import { JSON_TARGET } from './json-target.js';
import { mutateBytes, mutateText } from './mutate.js';
import { REGEX_TARGET } from './regex.js';
import { XPATH3_TARGET } from './xpath3-target.js';

export interface Target {
  /** Its part of a run's inputs, in percent. */
  readonly share: number;
  generate(random: Random): Files;
  run(files: Files): void;
}

const SETTINGS: Settings = {
  limits: { time: 1000, outputBytes: 1e7, stringLength: 1e7, templateDepth: 3000, tailCalls: 10_000 },
  parse: { xinclude: true },
};

const SOURCE = render(generateDocument(new Random(1), 8));

const stylesheet = (declarations: string): string =>
  `<xsl:stylesheet version="1.0" ${XSL_NAMESPACE} xmlns:p="urn:p" xmlns:exsl="http://exslt.org/common">${declarations}</xsl:stylesheet>`;

const root = (content: string): string => `<xsl:template match="/">${content}</xsl:template>`;

/** One compiled stylesheet serves every input, as it would in a service. */
function reusing(style: string): (files: Files) => string {
  const current: Files = { 'style.xsl': style };
  const run = compileInMemory(current, SETTINGS);
  return (files) => {
    for (const name of Object.keys(current)) delete current[name];
    Object.assign(current, corpus.SIDE_FILES, files);
    return run();
  };
}

const copy = reusing(stylesheet(root('<xsl:copy-of select="."/>')));

function copyAndReadBack(files: Files): void {
  const result = copy(files);
  try {
    copy({ 'source.xml': result });
  } catch (cause) {
    // XInclude can rightly give text or several elements at the top, or a new xi:include.
    if (!result.includes('XInclude')) throw new Error(`a copy of the document cannot be read: ${result}`, { cause });
  }
}

function transform(files: Files): void {
  compileInMemory({ ...corpus.SIDE_FILES, 'source.xml': SOURCE, ...files }, SETTINGS)();
}

function mutatedXPath(random: Random, generate: (scope: Scope) => Part): string {
  const scope: Scope = { random, avoided: [], variables: [{ name: 'v', type: 'nodes' }], depth: 2, rank: 0 };
  const text = render(generate(scope)).replaceAll('&lt;', '<').replaceAll('&amp;', '&');
  return escapeAttribute(mutateText(random, text, corpus.XPATH_WORDS));
}

const DECLARATIONS =
  '<xsl:param name="v" select="//a"/><xsl:key name="k1" match="*" use="@k"/><xsl:key name="k2" match="a" use="."/>';

const formatWithPictures = reusing(
  stylesheet(
    root(`<xsl:for-each select="//n">
      <xsl:if test="not(../@sequence)"><xsl:value-of select="format-number(., ../@picture)"/></xsl:if>
      <xsl:if test="../@sequence">
        <xsl:number value="." format="{../@picture}" grouping-separator="{../@separator}" grouping-size="{../@size}"/>
        <xsl:number level="multiple" count="*" format="{../@picture}" letter-value="traditional"/>
      </xsl:if>
    </xsl:for-each>`),
  ),
);

const CASES = corpus.stylesheetCases();
const TAGS = CASES.flatMap((files) => files['style.xsl'].match(/<xsl:[^>]*\/>/g) ?? []);
const VALUES = TAGS.flatMap((tag) => tag.match(/"[^"]*"/g) ?? []);

/** Edits that mostly leave the stylesheet well-formed, so that they reach the compiler. */
function mutateStylesheet(random: Random, text: string): string {
  const replaceOne = (pattern: RegExp, replace: (found: string) => string): string => {
    let remaining = random.below(text.match(pattern)?.length ?? 1);
    return text.replace(pattern, (found) => (remaining-- === 0 ? replace(found) : found));
  };
  return random.oneOf(
    () => replaceOne(/<[^<>]*\/>/g, () => random.pick(TAGS)),
    () => replaceOne(/>/g, () => `>${random.pick(TAGS)}`),
    () => replaceOne(/"[^"]*"/g, () => random.pick(VALUES)),
    () => replaceOne(/ [\w:-]+="[^"]*"/g, () => ''),
    () =>
      replaceOne(
        /"[^"]*"/g,
        (value) => `"${escapeAttribute(mutateText(random, value.slice(1, -1), corpus.XPATH_WORDS))}"`,
      ),
  );
}

export const TARGETS: Record<string, Target> = {
  xml: {
    share: 15,
    generate(random) {
      const text = random.oneIn(4) ? render(generateDocument(random, 5)) : random.pick(corpus.DOCUMENTS);
      return { 'source.xml': mutateBytes(random, mutateText(random, text, corpus.XML_WORDS)) };
    },
    run: copyAndReadBack,
  },
  dtd: {
    share: 15,
    generate(random): Files {
      const content = '<a id=" i ">&e;&markup;&external;</a>';
      const mutated = (text: string): string => mutateText(random, text, corpus.DTD_WORDS);
      if (random.oneIn(2)) return { 'source.xml': `<!DOCTYPE a [${mutated(corpus.INTERNAL_DTD)}]>${content}` };
      return {
        'source.xml': `<!DOCTYPE a SYSTEM "doc.dtd">${content}`,
        'doc.dtd': mutateBytes(random, mutated(corpus.EXTERNAL_DTD)),
      };
    },
    run: copyAndReadBack,
  },
  xpath: {
    share: 15,
    generate(random) {
      const expression = mutatedXPath(random, anyValue);
      const use = random.oneIn(4) ? `<a k="{${expression}}"/>` : `<a><xsl:copy-of select="${expression}"/></a>`;
      return {
        'style.xsl': stylesheet(DECLARATIONS + root(`<xsl:for-each select="/ | //b | //@v">${use}</xsl:for-each>`)),
      };
    },
    run: transform,
  },
  pattern: {
    share: 10,
    generate(random) {
      const pattern = mutatedXPath(random, (scope) => generatePattern({ ...scope, variables: [] }));
      const rule = `<xsl:template match="${pattern}"><xsl:number level="any" count="${pattern}"/></xsl:template>`;
      return { 'style.xsl': stylesheet(DECLARATIONS + root('<xsl:apply-templates select="//node() | //@*"/>') + rule) };
    },
    run: transform,
  },
  picture: {
    share: 10,
    generate(random) {
      const picture = escapeAttribute(mutateText(random, random.pick(corpus.PICTURES), corpus.PICTURE_WORDS));
      const sequence = random.oneIn(2)
        ? ` sequence="" separator="${random.word(', 😀 ab')}" size="${random.word('3 0 -1 x 1.5')}"`
        : '';
      const numbers = random.some(
        3,
        3,
        () =>
          `<n>${random.word(`0 -0 1 -1.5 0.00001 3999 4000 1234567.891 x ${'9'.repeat(25)} ${'9'.repeat(400)}`)}</n>`,
      );
      return { 'source.xml': `<a picture="${picture}"${sequence}>${numbers.join('')}</a>` };
    },
    run: formatWithPictures,
  },
  xpath3: XPATH3_TARGET,
  regex: REGEX_TARGET,
  catalog: {
    share: 5,
    generate(random) {
      const mutated = (text: string): string => mutateText(random, text, corpus.CATALOG_WORDS);
      return {
        'catalog.xml': mutateBytes(random, mutated(corpus.CATALOG)),
        'next.xml': mutated(corpus.CATALOG),
        identifier: mutated(random.pick(corpus.IDENTIFIERS)),
      };
    },
    run(files) {
      const catalogs = new Catalogs(['memory:/catalog.xml'], (uri) =>
        Object.hasOwn(files, uri.slice('memory:/'.length)) ? resourceAmong(files, uri) : undefined,
      );
      for (const identifier of [`${files.identifier}`, ...corpus.IDENTIFIERS]) {
        catalogs.resolveExternal(identifier, `${files.identifier}`);
        catalogs.resolveUri(identifier);
      }
    },
  },
  stylesheet: {
    share: 10,
    generate(random) {
      const files = random.pick(CASES);
      let style = files['style.xsl'];
      for (let edits = 1 + random.below(3); edits > 0; edits--) style = mutateStylesheet(random, style);
      return { ...files, 'style.xsl': style };
    },
    run: transform,
  },
  json: JSON_TARGET,
  ...ATOMIC_TARGETS,
};
