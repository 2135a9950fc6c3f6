import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { DEFAULT_DECIMAL_FORMAT } from '../../../engine/core/machine/decimal-format.js';
import { compileNumbering } from '../../../engine/core/numbering/number-format.js';
import { LIBXSLT_HABITS } from '../../../engine/habits/libxslt/preset.js';
import { lacks } from '../../programs.js';
import { copied } from './support.js';

const isReference = /libxml 20914, libxslt 10135/.test(spawnSync('xsltproc', ['-V']).stdout ?? '');
const folder = mkdtempSync(join(tmpdir(), 'xsltkit-output-'));
afterAll(() => rmSync(folder, { recursive: true }));

const escaped = (text) => text.replace(/[<>&"\t\n\r]/g, (each) => `&#${each.charCodeAt(0)};`);
const joined = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''));

function xsltproc(declarations, source) {
  const file = join(folder, 'style.xsl');
  const start = '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">';
  writeFileSync(file, `${start}${declarations}</xsl:stylesheet>`);
  return execFileSync('xsltproc', [file, '-'], { input: source, stdio: 'pipe' });
}

const ELEMENTS = 'div p pre ul li br hr img a b script style title table td link section noscript ins center x:y DIV';
const ATTRIBUTES = 'class href src action name id lang xml:lang checked SELECTED x:href';
const text = joined([...'a <>&"\'%#[\\\n\r\té€😀', ']]>', '&{x}', '<!--c-->'], 4).map(escaped);
const attributes = fc
  .uniqueArray(fc.tuple(fc.constantFrom(...ATTRIBUTES.split(' ')), text), { maxLength: 2, selector: ([name]) => name })
  .map((all) => all.map(([name, value]) => ` ${name}="${value}"`).join(''));
const { content } = fc.letrec((tie) => ({
  element: fc
    .tuple(fc.constantFrom(...ELEMENTS.split(' ')), attributes, tie('content'))
    .map(([name, written, inside]) => `<${name}${written}>${inside}</${name}>`),
  content: fc
    .array(fc.oneof({ maxDepth: 3 }, text, fc.constantFrom('<!--é€-->', '<?p d?>'), tie('element'), tie('element')), {
      maxLength: 3,
    })
    .map((all) => all.join('')),
}));
const head = joined(
  ['<title>t</title>', ' ', '<meta name="n"/>', '<meta http-equiv="content-type" content="x"/>', '<!--c-->'],
  2,
);
const page = fc
  .tuple(joined(['<!--a-->', '<?b c?>'], 2), head, fc.array(content, { minLength: 12, maxLength: 12 }), fc.boolean())
  .map(([around, inHead, parts, isXhtml]) => {
    const body = parts.map((part) => `<div>${part}</div>`).join('');
    const namespaces = `${isXhtml ? ' xmlns="http://www.w3.org/1999/xhtml"' : ''} xmlns:x="urn:x"`;
    return `${around}<html${namespaces}><head>${inHead}</head><body>${body}</body></html>${around}`;
  });
const output = fc.record(
  {
    method: fc.constantFrom('xml', 'html', 'html', 'text'),
    encoding: fc.constantFrom('UTF-8', 'utf-8', 'ISO-8859-1', 'US-ASCII', 'UTF-16', 'windows-1252'),
    indent: fc.boolean(),
    omitXmlDeclaration: fc.boolean(),
    standalone: fc.boolean(),
    doctypePublic: fc.constantFrom('-//W3C//DTD XHTML 1.0 Strict//EN', 'other'),
    doctypeSystem: fc.constantFrom('a.dtd', 'about:legacy-compat'),
    version: fc.constantFrom('1.0', '4.0', '4.01', '4.0frame', '5', '5.0'),
    cdataSectionElements: fc.constant(['b']),
  },
  { requiredKeys: [] },
);

function outputElement(settings) {
  const written = Object.entries(settings).map(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return `${name}="${value === true ? 'yes' : value === false ? 'no' : value}"`;
  });
  return `<xsl:output ${written.join(' ')}/>`;
}

/** What xsltproc gives for each pair of a format `@f` and a value `@v`. */
function formatted(instruction, pairs) {
  const template = `<xsl:template match="c">${instruction}<xsl:text>&#10;</xsl:text></xsl:template>`;
  const source = `<r>${pairs.map(([format, value]) => `<c f="${format}" v="${value}"/>`).join('')}</r>`;
  return `${xsltproc(`<xsl:output method="text"/>${template}`, source)}`.split('\n').slice(0, -1);
}

const value = fc.constantFrom(0, 0.5, 1.5, 2.5, -0.004, 1.005, 1234.5678, -1234567.125, 0.045, 27, 5000, 5001, NaN);

describe.skipIf(lacks('xsltproc 1.1.35 with libxml2 2.9.14', isReference))(
  'compat: libxslt gives the bytes of xsltproc 1.1.35',
  () => {
    test('for generated pages and xsl:output elements', () => {
      const template = '<xsl:template match="/"><xsl:copy-of select="."/></xsl:template>';
      const property = fc.property(page, output, (source, settings) => {
        // libxslt writes these unescaped if the root element, and not xsl:output, chose the html method.
        fc.pre(settings.method !== undefined || settings.cdataSectionElements === undefined);
        const theirs = xsltproc(outputElement(settings) + template, source);
        expect(copied(source, settings, { compat: true }).bytes.toString('latin1')).toBe(theirs.toString('latin1'));
      });
      fc.assert(property, { seed: 1, numRuns: 200 });
    });

    test('for generated pictures', () => {
      const pictures = fc.tuple(joined([...'##00.,;x-', "'x"], 6), fc.constantFrom('', '', '%', '‰'));
      const pairs = fc.sample(fc.tuple(pictures, value), { seed: 1, numRuns: 2000 }).map(([p, v]) => [p.join(''), v]);
      const ours = pairs.map(([picture, each]) => LIBXSLT_HABITS.compilePicture(picture, DEFAULT_DECIMAL_FORMAT)(each));
      const theirs = formatted('<xsl:value-of select="format-number(@v, @f)"/>', pairs);
      expect(pairs.map((pair, at) => [...pair, ours[at], theirs[at]]).filter((row) => row[2] !== row[3])).toEqual([]);
    });

    test('for generated number formats', () => {
      const pairs = fc.sample(fc.tuple(joined([...'10aAiI.( x2α١٠一①'], 4), value), { seed: 1, numRuns: 2000 });
      const grouping = { groupingSeparator: ',', groupingSize: '2' };
      const ours = pairs.map(([format, each]) =>
        compileNumbering({ format, ...grouping }, LIBXSLT_HABITS)([Math.round(each)]),
      );
      const instruction = '<xsl:number value="@v" format="{@f}" grouping-separator="," grouping-size="2"/>';
      expect(ours).toEqual(formatted(instruction, pairs));
    });
  },
);
