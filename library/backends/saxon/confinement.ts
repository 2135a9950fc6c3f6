import { Kind, placeOf, type Tree, XSLT_NAMESPACE } from '../../../engine/documents.js';
import { XsltError } from '../../../engine/host.js';
import { isLocal } from '../../files/uris.js';
import type { ParsedDocument } from '../foreign/documents.js';
import type { Parameters } from '../static-values.js';
import { requireInert } from '../variants.js';

const VENDOR = /saxonica\.com|saxon\.sf\.net/;
const VENDOR_NAME = /Q\{[^{}]{0,200}(?:saxonica\.com|saxon\.sf\.net)/;
/** A call, a reference such as `transform#1`, or a comment before either. */
const DYNAMIC_CALL = /(?<![\w.-])(function-lookup|transform|load-xquery-module)\s*[(#]/;

function inExpression(tree: Tree, leaf: number): string | undefined {
  const value = tree.value(leaf);
  const parent = tree.parent[leaf];
  const mayHoldCode = tree.kind(leaf) === Kind.Attribute && tree.name(parent).uri === XSLT_NAMESPACE;
  if (!mayHoldCode && !value.includes('{')) return undefined;
  const call = DYNAMIC_CALL.exec(value)?.[1];
  if (call !== undefined) return `${call}()`;
  const usesPrefix = tree
    .scope(parent)
    .bindings.some(([prefix, uri]) => VENDOR.test(uri) && value.includes(`${prefix}:`));
  return usesPrefix || VENDOR_NAME.test(value) ? 'an extension function of Saxon' : undefined;
}

function isShadowAttribute(tree: Tree, node: number): boolean {
  const { uri, local } = tree.name(node);
  if (tree.kind(node) !== Kind.Attribute || !local.startsWith('_')) return false;
  return uri === XSLT_NAMESPACE || tree.name(tree.parent[node]).uri === XSLT_NAMESPACE;
}

/** What a node uses that leads to JavaScript, or to code that is made later and so cannot be checked here. */
function wayOut(tree: Tree, node: number): string | undefined {
  const kind = tree.kind(node);
  const { uri, local, text } = tree.name(node);
  if (VENDOR.test(uri) || (uri === XSLT_NAMESPACE && local === 'evaluate')) return text;
  if (isShadowAttribute(tree, node)) return `the shadow attribute ${text}`;
  return kind === Kind.Attribute || kind === Kind.Text ? inExpression(tree, node) : undefined;
}

/**
 * saxon-js lets a stylesheet call any JavaScript, and has no switch against it. A module that may not even read
 * local files is refused the known ways there. This errs towards refusing, and is still no sandbox.
 */
export function checkConfined({ tree, root, uri }: ParsedDocument): void {
  if (isLocal(uri)) return;
  for (let node = root + 1; node < tree.end[root]; node++) {
    const what = wayOut(tree, node);
    if (what === undefined) continue;
    const message = `only a stylesheet that is a local file may use ${what}: with the saxon engine it can run JavaScript`;
    throw new XsltError('ACCESS_DENIED', message, {
      ...placeOf(tree, node),
      hint: 'if you trust the stylesheet, give it as a file, or with a file: baseURI',
    });
  }
}

export function checkStaticValues({ tree, root }: ParsedDocument, values: Parameters): void {
  for (let node = root + 1; values.size > 0 && node < tree.end[root]; node++) {
    if (isShadowAttribute(tree, node)) requireInert(values.keys(), values, placeOf(tree, node));
  }
}
