import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LiteralTag, LiteralText } from '../../../engine/output/output.js';
import { Kind } from '../../../engine/tree/kind.js';
import { parse } from '../xml/support.js';
import { copied, written } from './support.js';

const ENCODINGS = (
  'UTF-8 UTF-16 UTF-16LE UTF-16BE UTF-32 UTF-32BE US-ASCII ISO-8859-1 ISO-8859-2 ISO-8859-7 ISO-8859-15 ' +
  'windows-1251 windows-1252 KOI8-R macintosh IBM437 Shift_JIS EUC-JP ISO-2022-JP EUC-KR GBK GB18030 Big5'
).split(' ');
const PIECES = [...'ab <>&"\'\t\n\r]\\~\x7f\x85\xa0é¥ÿ€‾Ж表語한\u2028\ufffd😀', ']]>', '&amp;', 'x'.repeat(70)];

const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(''));
const uri = fc.constantFrom('urn:1', 'urn:2', 'urn:3&"é');
const prefix = fc.constantFrom('', 'p', 'q', 'ns1');
const local = fc.constantFrom('a', 'b', 'code');
const name = fc.oneof(fc.tuple(fc.constant(''), local, fc.constant('')), fc.tuple(prefix, local, uri));
const { element } = fc.letrec((tie) => ({
  element: fc.record({
    name,
    isLiteral: fc.boolean(),
    namespaces: fc.uniqueArray(fc.tuple(prefix, uri), { maxLength: 2, selector: ([bound]) => bound }),
    attributes: fc.array(fc.tuple(name, text), { maxLength: 4 }),
    children: fc.array(fc.oneof({ maxDepth: 3 }, text, fc.constant({ comment: 'note' }), tie('element')), {
      maxLength: 4,
    }),
  }),
}));

const expanded = ([, localName, namespace]) => `{${namespace}}${localName}`;

function send(node, writer, names) {
  const named = (make, [bound, localName, namespace]) => make(bound ? `${bound}:${localName}` : localName, namespace);
  if (typeof node === 'string') return node.length % 2 ? writer.text(node) : writer.literalText(new LiteralText(node));
  if (node.comment) return writer.comment(node.comment);
  const attributes = node.attributes.map(([each, value]) => [named(names.attribute, each), value]);
  if (node.isLiteral) {
    writer.startLiteral(new LiteralTag(named(names.element, node.name), node.namespaces, attributes.splice(0, 1)));
  } else writer.startElement(named(names.element, node.name));
  for (const attribute of attributes) writer.attribute(...attribute);
  if (!node.isLiteral) for (const binding of node.namespaces) writer.namespace(...binding);
  for (const child of node.children) send(child, writer, names);
  writer.endElement();
}

function expected(node) {
  if (typeof node === 'string' || node.comment) return node;
  const children = [];
  for (const child of node.children.filter(Boolean).map(expected)) {
    if (typeof child === 'string' && typeof children.at(-1) === 'string') children.push(children.pop() + child);
    else children.push(child);
  }
  const attributes = Object.fromEntries(node.attributes.map(([each, value]) => [expanded(each), value]));
  return { name: expanded(node.name), attributes, children };
}

function found(tree, node) {
  if (tree.kind(node) === Kind.Text) return tree.value(node);
  if (tree.kind(node) === Kind.Comment) return { comment: tree.value(node) };
  const nameOf = (each) => expanded(['', tree.name(each).local, tree.name(each).uri]);
  const result = { name: nameOf(node), attributes: {}, children: [] };
  for (let inner = node + 1; inner < tree.end[node]; inner = tree.end[inner]) {
    if (tree.kind(inner) === Kind.Attribute) result.attributes[nameOf(inner)] = tree.value(inner);
    else result.children.push(found(tree, inner));
  }
  return result;
}

function readBack({ bytes }) {
  const { tree, root } = parse(bytes);
  return found(tree, root + 1);
}

test.each(ENCODINGS)('a result in %s parses back to the same tree, and so does a copy of it', (encoding) => {
  const property = fc.property(element, fc.boolean(), (root, usesCdata) => {
    const settings = { method: 'xml', encoding, cdataSectionElements: usesCdata ? ['code', '{urn:1}a'] : [] };
    const result = written(settings, (writer, names) => send(root, writer, names));
    expect(readBack(result)).toEqual(expected(root));
    expect(readBack(copied(result.bytes, settings))).toEqual(expected(root));
  });
  fc.assert(property, { seed: ENCODINGS.indexOf(encoding), numRuns: 60 });
});

test.each(ENCODINGS)('characters in %s survive the ends of chunks', (encoding) => {
  const line = '語é😀Ж€表'.repeat(7);
  const result = written({ encoding }, (writer, names) => {
    writer.startElement(names.element('a'));
    for (let count = 0; count < 1500; count++) writer.text(line);
    writer.endElement();
  });
  expect(result.chunks.length).toBeGreaterThan(1);
  expect(readBack(result).children[0] === line.repeat(1500)).toBe(true);
});

test('indentation adds only white space, and none to an element that has text', () => {
  const withoutIndentation = (actual, wanted) => {
    if (wanted.children === undefined || wanted.children.some((child) => typeof child === 'string')) return actual;
    const children = actual.children.filter((child) => typeof child !== 'string' || !/^\n *$/.test(child));
    return { ...actual, children: children.map((child, at) => withoutIndentation(child, wanted.children[at])) };
  };
  const property = fc.property(element, fc.boolean(), (root, compat) => {
    const result = written({ indent: true }, (writer, names) => send(root, writer, names), { compat });
    expect(withoutIndentation(readBack(result), expected(root))).toEqual(expected(root));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
