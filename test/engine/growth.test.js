// Inputs that are large in one way must cost no more than their size. `npm run bench:growth` times them.
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { GROWTH_CASES, stylesheetOf } from '../../bench/growth/cases.ts';
import { Suggestions } from '../../engine/base/likeness.ts';
import { TagWriter } from '../../engine/output/tag-writer.ts';
import { XML_NAMESPACE } from '../../engine/tree/names.ts';
import { Scope } from '../../engine/tree/scope.ts';
import { Tree } from '../../engine/tree/tree.ts';
import { failureOf, load, root, stylesheet, textOf } from './helpers.js';

afterEach(() => vi.restoreAllMocks());

const times = (count, part) => Array.from({ length: count }, (_, index) => part(index)).join('');

async function run(name, size) {
  const input = GROWTH_CASES[name].make(size);
  const processor = await load(stylesheetOf(input), { lenient: true });
  const result = await processor.transformToXML(input.source);
  return { ...input, result: result.replace(/^<\?xml.*?\?>/, '').trim() };
}

/** Has `counter.steps` count the reads of the types of a tree's nodes. */
function countReadsOfTypes(counter) {
  const { addDocument } = Tree.prototype;
  vi.spyOn(Tree.prototype, 'addDocument').mockImplementation(function (uri) {
    if (uri === '' && this.documents.length > 0) {
      const get = (types, key) => {
        counter.steps++;
        return typeof types[key] === 'function' ? types[key].bind(types) : types[key];
      };
      this.type = new Proxy(this.type, { get, set: (types, key, value) => Reflect.set(types, key, value) });
    }
    return addDocument.call(this, uri);
  });
}

describe('suggestions', () => {
  test.each(['missing-templates', 'missing-variables'])('%s: more faults do not compare more names', async (name) => {
    const find = vi.spyOn(Suggestions.prototype, 'find');
    const compared = [];
    for (const size of [500, 1000]) {
      find.mockClear();
      expect((await run(name, size)).result).toBe('<r/>');
      compared.push([...new Set(find.mock.contexts)].reduce((sum, each) => sum + each.compared, 0));
    }
    expect(compared[0]).toBeGreaterThan(0);
    expect(compared[1]).toBeLessThan(1.2 * compared[0]);
  });

  test('the fault that a run meets has its hint and its column, after many others on the same line', async () => {
    const unused = times(500, (n) => `<xsl:template name="é${n}"><xsl:call-template name="no${n}"/></xsl:template>`);
    const line = `${unused}<xsl:template name="heading"/>${root('<xsl:call-template name="heding"/>')}`;
    const processor = await load(stylesheet(line), { lenient: true });
    expect(await failureOf(processor.transformToXML('<r/>'))).toMatchObject({
      hint: 'did you mean heading?',
      line: 2,
      column: line.indexOf('heding') + 1,
    });
  });
});

describe('namespaces', () => {
  test.each(['nested-prefixes', 'prefixes-in-variable'])('%s: each copy looks up a few', async (name) => {
    const lookup = vi.spyOn(Scope.prototype, 'lookup');
    const { source, result } = await run(name, 400);
    expect(result).toBe(source.replace('"></e>', '"/>'));
    expect(lookup.mock.calls.length).toBeLessThan(20 * 400);
  });

  test('a copy declares again what has been rebound around it', async () => {
    const source = `<a${times(40, (n) => ` xmlns:p${n}="urn:${n}"`)}><b xmlns:q="urn:q"/></a>`;
    const copy = '<xsl:template match="*"><xsl:copy><w xmlns:p7="urn:other"><xsl:apply-templates/></w></xsl:copy>';
    const result = await (await load(stylesheet(`${copy}</xsl:template>`))).transformToXML(source);
    expect(result).toContain('<b xmlns:p7="urn:7" xmlns:q="urn:q">');
  });

  test('long scopes answer as a walk does, in whatever order they are asked', () => {
    const prefix = fc.constantFrom('', 'xml', ...'abcdefghijklmnopqrstuvw');
    const walk = (scope, wanted) => (scope.prefix === wanted ? scope.uri : scope.outer && walk(scope.outer, wanted));
    const step = fc.tuple(fc.nat(6), prefix, fc.nat(), prefix);
    const agree = (steps) => {
      const scopes = [Scope.EMPTY];
      for (const [back, declared, chosen, wanted] of steps) {
        scopes.push(new Scope(scopes.at(-1 - back) ?? Scope.EMPTY, declared, `urn:${scopes.length}`));
        const scope = scopes[chosen % scopes.length];
        expect(scope.lookup(wanted)).toBe(walk(scope, wanted) ?? (wanted === 'xml' ? XML_NAMESPACE : undefined));
      }
      expect(scopes.at(-1).length).toBeGreaterThan(50);
    };
    fc.assert(fc.property(fc.array(step, { minLength: 500, maxLength: 600 }), agree), { seed: 1, numRuns: 20 });
  });
});

describe('attributes', () => {
  test.each(['attributes', 'attributes-replaced'])('%s: only the first few are searched for', async (name) => {
    const searches = ['findAttribute', 'readStartTag'].map((method) => vi.spyOn(TagWriter.prototype, method));
    const { source, result } = await run(name, 1000);
    expect(result).toBe(name === 'attributes' ? source : source.replace(/"\d+"/g, '"new"'));
    for (const search of searches) expect(search.mock.calls.length).toBeLessThan(10 * 40);
  });

  test('in a variable, each is compared with a few', async () => {
    const counter = { steps: 0 };
    countReadsOfTypes(counter);
    const { source, result } = await run('attributes-in-variable', 1000);
    expect(result).toBe(source);
    expect(counter.steps).toBeGreaterThan(10 * 1000);
    expect(counter.steps).toBeLessThan(10 * 1000 * 60);
  });

  test.each([
    ['the result', (body) => body],
    ['a variable', (body) => `<xsl:variable name="v">${body}</xsl:variable><xsl:copy-of select="exsl:node-set($v)"/>`],
  ])('in %s, the last of one name takes the place of the first', async (_, wrap) => {
    const added = `<xsl:for-each select="r/i"><xsl:attribute name="a{position() mod 50}">é<xsl:value-of select="position()"/></xsl:attribute></xsl:for-each>`;
    const style = stylesheet(root(wrap(`<r><e a7="first" b="b">${added}</e><e>${added}x</e></r>`)));
    const result = await (await load(style)).transformToXML(`<r>${'<i/>'.repeat(1000)}</r>`);
    const last = times(50, (n) => ` a${(n + 1) % 50}="é${951 + n}"`);
    expect(result).toContain(`<e a7="é957" b="b"${last.replace(' a7="é957"', '')}/><e${last}>x</e>`);
  });
});

describe('many rules that ask for a value', () => {
  test.each([
    ["a[@id='#']", '<a id="#"/>'],
    ["a['#'=@id and @kind='k']", '<a id="#" kind="k"/>'],
    ["a[@kind='k'][id=#]", '<a kind="k"><id>none</id><id> #.0 </id></a>'],
    ["a[@id='x#' or @id='#']", '<a id="#"/>'],
    ["*[local-name()='a#']", '<a#/>'],
    ["a[normalize-space()='#']", '<a> # </a>'],
    ["text()[.='#']", '<a>#</a>'],
    ["a[@id='#']/b", '<a id="#"><b/></a>'],
    ["a[@id='#']//c", '<a id="#"><b><c/></b></a>'],
    ['a#/b', '<a#><b/></a#>'],
  ])('%s: a node is tried against its own rule alone', async (pattern, element) => {
    let tries = 0;
    const functions = { '{urn:f}try': () => ++tries > 0 };
    const counted = pattern.replace(/(\[[^/]*)?$/, '[boolean(f:try())]$&');
    const rules = times(
      100,
      (n) => `<xsl:template xmlns:f="urn:f" match="${counted.replaceAll('#', n)}">${n},</xsl:template>`,
    );
    const source = `<r>${times(100, (n) => element.replaceAll('#', n))}</r>`;
    // Predicates are tried from the first on, so the counting one sees every attempt that the names let through.
    const result = await textOf(`<xsl:template match="text()" priority="-1"/>${rules}`, source, { functions });
    expect(result).toBe(times(100, (n) => `${n},`));
    expect(tries).toBe(100);
  });

  test('they compete with the others as they do without an index', async () => {
    const value = fc.nat(59);
    const pattern = fc.oneof(
      { weight: 20, arbitrary: value.map((n) => `a[@id='${n}']`) },
      { weight: 20, arbitrary: value.map((n) => `a[b=${n}][not(@id=7)]`) },
      { weight: 20, arbitrary: value.map((n) => `*[@id='${n}']//a[1]`) },
      value.map((n) => `a[@id=${n} or b='1']`),
      value.map((n) => `a[@id > ${n} and b > 55]`),
    );
    const rules = fc.array(fc.tuple(pattern, fc.nat(2)), { minLength: 250, maxLength: 300 });
    const elements = fc.array(fc.tuple(fc.nat(90), fc.nat(90), fc.nat(90)), { minLength: 60 });
    const agree = async (chosen, values) => {
      const source = `<r>${values.map(([id, one, two]) => `<a id="${id}"><b>${one}</b><a><b>${two}</b><b>${one}</b></a></a>`).join('')}</r>`;
      const [indexed, plain] = [false, true].map((isDisguised) =>
        chosen.map(([match, priority], n) => {
          const written = isDisguised ? match.replace(/\[([^\]]*=[^\]]*)\]/g, '[boolean($1)]') : match;
          return `<xsl:template match="${written}" priority="${priority}">(${n}<xsl:apply-templates/>)</xsl:template>`;
        }),
      );
      expect(await textOf(indexed.join(''), source)).toBe(await textOf(plain.join(''), source));
    };
    await fc.assert(fc.asyncProperty(rules, elements, agree), { seed: 1, numRuns: 8 });
  });

  test('they recurse deeply, and an error in one is placed at its rule', async () => {
    const rules = times(
      40,
      (n) => `<xsl:template match="a[@id='${n}'][not(@bad) or $text/x]">.<xsl:apply-templates/></xsl:template>\n`,
    );
    const declarations = `<xsl:param name="text" select="'t'"/>${rules}`;
    const deep = times(2000, (n) => `<a id="${n % 40}">`) + '</a>'.repeat(2000);
    expect(await textOf(declarations, deep)).toBe('.'.repeat(2000));
    expect(await failureOf(textOf(declarations, '<a id="5" bad=""/>'))).toMatchObject({ line: 7 });
  });
});
