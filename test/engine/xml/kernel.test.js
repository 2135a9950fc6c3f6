import { afterAll, expect, test, vi } from 'vitest';
import { XsltError } from '../../../engine/base/errors.js';
import { Kind, ValueFlag } from '../../../engine/tree/kind.js';
import { Tree } from '../../../engine/tree/tree.js';
import { FastReader, thresholds } from '../../../engine/xml/simd/fast-reader.js';
import { Memory } from '../../../engine/xml/simd/layout.js';
import { parse } from './support.js';

const ROUNDS = Number(process.env.KERNEL_ROUNDS ?? 2500);
const usual = { ...thresholds };
afterAll(() => Object.assign(thresholds, usual));

let seed = 1;
function below(bound) {
  seed = (Math.imul(seed, 1103515245) + 12345) | 0;
  return Math.floor(((seed >>> 8) / 2 ** 24) * bound);
}
const pick = (items) => items[below(items.length)];
const some = (most, make) => Array.from({ length: below(most + 1) }, make).join('');

const NAMES = [
  'a',
  'ab',
  'b',
  'p:a',
  'q:a',
  'é',
  'k',
  'd',
  ...[15, 16, 17, 31, 32, 40].map((size) => 'n'.repeat(size)),
];
const BLANKS = [' ', ' ', '\n', '\t', '\r\n', '\r', '\n    '];
const WORDS = [
  ...BLANKS,
  ...'x|some longer words here|é|𝒳|>|]|]]|-|$%|&amp;|&lt;|&gt;|&quot;|&apos;|&#32;|&#10;|&#9;|&#13;|&#65;'.split('|'),
  ...'&#x7F;|&#128;|&#x7ff;|&#x800;|&#xD7FF;|&#xFFFD;|&#x1D4B3;|&#0000062;'.split('|'),
];
const DAMAGE = [
  ...'<>&"\'/=!?-]:;# \0\x01\x0b',
  '&#0;',
  '&#xD800;',
  '&#;',
  '&#xg;',
  '&#1a;',
  '&am;',
  ']]>',
  '--',
  'u:',
  '',
];

function attribute() {
  const quote = pick(['"', '"', "'"]);
  const name = below(8) ? pick(NAMES) : pick(['xml:lang', 'xml:id', 'xml:space', 'xmlns', 'xmlns:q']);
  const special = { 'xml:space': ['preserve', 'default'], xmlns: ['', 'urn:p'], 'xmlns:q': ['urn:p', 'urn:q'] }[name];
  const text = special ? pick(special) : some(4, () => pick([...WORDS, quote === '"' ? "'" : '"']));
  return [name, `${pick(BLANKS)}${name}${below(20) ? '=' : ' = '}${quote}${text}${quote}`];
}

function element(depth) {
  const name = pick(NAMES);
  const attributes = new Map(Array.from({ length: below(2) * below(5) }, attribute));
  const tag = `<${name}${[...attributes.values()].join('')}${below(8) ? '' : pick(BLANKS)}`;
  return below(4) ? `${tag}>${content(depth - 1)}</${name}${below(20) ? '' : ' '}>` : `${tag}/>`;
}

function content(depth) {
  return some(5, () => {
    const choice = below(20);
    if (choice < 8 && depth > 0) return element(depth);
    if (choice === 8) return pick(['<!---->', '<!-- é - <a> -->', '<!--\r\n-->', '<![CDATA[ ]]>', '<?p q?>']);
    return choice < 13 ? pick(BLANKS) : some(4, () => pick(WORDS));
  });
}

const DOCTYPE = '<!DOCTYPE r [<!ATTLIST k a ID #IMPLIED><!ATTLIST d b CDATA "v"><!ENTITY e SYSTEM "e"><!ENTITY n "">]>';

/** Everything that a reader of the tree can see, and whether each value's flags tell the truth. */
function outcome(text, options, worthwhile) {
  Object.assign(thresholds, { warmUp: 0, worthwhile });
  try {
    const { tree, root } = parse(text, options);
    const nodes = [[...(tree.documentOf(root).ids ?? [])]];
    for (let node = root + 1; node < tree.count; node++) {
      const { text: name, uri } = tree.name(node);
      nodes.push(tree.kind(node), name, uri, tree.parent[node], tree.end[node]);
      if (tree.kind(node) === Kind.Element) {
        nodes.push(tree.size[node], tree.start[node], tree.scope(node).bindings);
        continue;
      }
      const value = tree.start[node] < 0 ? tree.value(node) : tree.heap.utf8(tree.start[node], tree.size[node]);
      const notPlain = tree.kind(node) === Kind.Attribute ? /[<>&\r"\t\n]/ : /[<>&\r]/;
      if (tree.extra[node] & ValueFlag.Ascii && /[^\0-\x7f]/.test(value)) throw new Error(`not ASCII: ${value}`);
      if (tree.extra[node] & ValueFlag.Plain && notPlain.test(value)) throw new Error(`not plain: ${value}`);
      nodes.push(value, tree.extra[node] & ValueFlag.Cdata);
    }
    return JSON.stringify(nodes);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    return `${error.line}:${error.column} ${error.message}`;
  }
}

const tree = new Tree();

function expectAgreement(text, options = {}) {
  const [general, fast] = [Infinity, 0].map((worthwhile) => {
    tree.clear();
    return outcome(text, { tree: options.limits ? undefined : tree, ...options }, worthwhile);
  });
  if (fast !== general) expect({ text, outcome: fast }).toEqual({ text, outcome: general });
  return general;
}

test('the kernel reads ordinary content in one call', () => {
  const body = '\r\n<a b="1 &amp; 2" xml:lang=\'é\'>x &#233; > y<!-- c --><e/></a>'.repeat(9);
  const read = vi.spyOn(FastReader.prototype, 'read');
  expectAgreement(`<r>${body}</r>`);
  expect(read.mock.results.map(({ value }) => value)).toEqual([3 + Buffer.byteLength(body)]);
  read.mockRestore();
});

test('generated documents, sound or damaged, give the same tree or error with and without the kernel', () => {
  let sound = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let body = content(3) + content(3);
    const at = below(body.length);
    if (below(2)) body = body.slice(0, at) + pick(DAMAGE) + body.slice(at + below(2));
    const hasDtd = below(4) === 0;
    const text = `${hasDtd ? DOCTYPE : ''}<r xmlns:p="urn:p" xmlns:q="urn:q">${hasDtd ? `${body}&e;&n;` : ''}${body}</r>`;
    const strip = below(3) ? undefined : (name) => name.local !== 'b';
    if (expectAgreement(text, { strip, files: { e: content(2) } })[0] === '[') sound++;
  }
  expect(sound).toBeGreaterThan(ROUNDS / 3);
  expect(sound).toBeLessThan(ROUNDS * 0.9);
});

test('the end of the window may fall anywhere', () => {
  const tail = '<ab abc="1&amp;\r\n" a=\'\'>x&#233;\r\n<![CDATA[y]]><!-- c --><a/>é]]</ab><abc></abc>';
  for (let inside = 0; inside <= tail.length + 2; inside++) {
    const padding = 'x'.repeat(Memory.WindowSize - inside - '<a></a>'.length);
    expect(expectAgreement(`<r><a>${padding}</a>${tail}${tail}</r>`)[0]).toBe('[');
  }
});

test.each([
  ['the densest content', '<a/>x'.repeat(15_000)],
  ['deep nesting', `${'<a>x'.repeat(900)}${'</a>'.repeat(900)}`],
  [
    'more names than slots',
    Array.from({ length: 6000 }, (_, n) => `<a-long-prefix${n} n${n}="" m${n % 50}=""/>`).join(''),
  ],
  ['many attributes', `<a${Array.from({ length: 300 }, (_, n) => ` n${n}=""`).join('')}/>`],
  ['text longer than the window', `<a>${'x&amp;'.repeat(20_000)}</a><a/>`],
])('%s', (_, body) => {
  expect(expectAgreement(`<r>${body}</r>`)[0]).toBe('[');
});

test('limits hold in the kernel', () => {
  const text = '<r><a><a b="" c="" d=""><a/></a></a></r>';
  for (const limits of [{ elementDepth: 3 }, { attributes: 2 }, { nodes: 7 }]) {
    expect(expectAgreement(text, { limits })).toMatch(/over the limit/);
  }
  expect(expectAgreement(text, { limits: { elementDepth: 4, attributes: 3 } })[0]).toBe('[');
});
