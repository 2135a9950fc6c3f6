import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { XsltError } from '../../../engine/base/errors.js';
import { DEFAULT_LIMITS } from '../../../engine/base/limits.js';
import { STANDARD_HABITS } from '../../../engine/habits/standard.js';
import { Kind } from '../../../engine/tree/kind.js';
import { Tree } from '../../../engine/tree/tree.js';
import { childrenOf } from '../../../engine/xml/elements.js';
import { parseXml } from '../../../engine/xml/parse.js';
import { RecordSplitter } from '../../../engine/xml/split/splitter.js';

export const BASE = 'file:///project/';

export function readFromDisk(uri) {
  return uri.startsWith('file:') && existsSync(fileURLToPath(uri)) ? readFileSync(fileURLToPath(uri)) : undefined;
}

/** `files` maps paths under BASE to their content, or is a function from a URI to bytes. */
export function environmentWith({ files = {}, limits, parse = {} } = {}) {
  const read =
    typeof files === 'function' ? files : (uri) => new Map(Object.entries(files)).get(uri.slice(BASE.length));
  const warnings = [];
  const references = [];
  const load = (reference) => {
    references.push(reference);
    const { href, base } = reference;
    const uri = URL.canParse(href, base || undefined) ? new URL(href, base || undefined).href : '';
    const content = read(uri);
    if (content === undefined) throw new XsltError('NOT_FOUND', `${href} does not exist`);
    return { uri, bytes: Buffer.from(content) };
  };
  const report = (message) => warnings.push(message);
  return {
    loader: { load },
    limits: { ...DEFAULT_LIMITS, ...limits },
    habits: STANDARD_HABITS,
    parse,
    report,
    warnings,
    references,
  };
}

export function parse(content, options = {}) {
  const environment = environmentWith(options);
  const tree = options.tree ?? new Tree(undefined, environment.limits);
  const resource = { uri: options.uri ?? `${BASE}main.xml`, bytes: Buffer.from(content), charset: options.charset };
  const root = parseXml(tree, resource, environment, options);
  return { tree, root, warnings: environment.warnings, references: environment.references };
}

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof XsltError) return error;
    throw error;
  }
  throw new Error('there was no error');
}

const ESCAPES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\t': '&#9;', '\n': '&#10;', '\r': '&#13;' };
const escaped = (text) => text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character]);

/** James Clark's canonical form, in which the W3C suite gives its outputs, and optionally comments. */
export function canonical(tree, node, comments = true, isTop = true) {
  const content = () =>
    childrenOf(tree, node)
      .map((child) => canonical(tree, child, comments, name === ''))
      .join('');
  const name = tree.name(node).text;
  switch (tree.kind(node)) {
    case Kind.Root:
      return content();
    case Kind.Text:
      return escaped(tree.value(node));
    case Kind.Comment:
      return comments ? `<!--${tree.value(node)}-->` : '';
    case Kind.Instruction:
      return `<?${name} ${tree.value(node)}?>`;
  }
  const scope = tree.scope(node);
  const declared = isTop ? scope.bindings : scope.declaredSince(tree.scope(tree.parent[node]));
  const attributes = declared.map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri]);
  for (let at = node + 1; at <= node + tree.size[node]; at++) attributes.push([tree.name(at).text, tree.value(at)]);
  attributes.sort(([a], [b]) => (a < b ? -1 : 1));
  return `<${name}${attributes.map(([key, value]) => ` ${key}="${escaped(value)}"`).join('')}>${content()}</${name}>`;
}

export function read(content, options) {
  const { tree, root } = parse(content, options);
  return canonical(tree, root);
}

/** The canonical form of each record. */
export function split(content, path, { chunkSize = 1 << 16, uri = `${BASE}main.xml`, strip, ...options } = {}) {
  const bytes = Buffer.from(content);
  const environment = environmentWith(options);
  const splitter = new RecordSplitter(path, { uri }, environment);
  const records = [];
  const drain = () => {
    for (let record = splitter.next(); record !== undefined; record = splitter.next()) {
      const tree = new Tree(undefined, environment.limits);
      records.push(canonical(tree, record.read(tree, environment, strip)));
    }
  };
  for (let at = 0; at < bytes.length; at += chunkSize) {
    splitter.write(bytes.subarray(at, at + chunkSize));
    drain();
  }
  splitter.end();
  drain();
  return records;
}
