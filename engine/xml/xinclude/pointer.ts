import { isNCName, isQName, shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import type { Tree } from '../../tree/tree.js';
import { childElementAt } from '../elements.js';
import type { XmlEnvironment } from '../habits.js';

function evaluateXPath(..._: unknown[]): never {
  throw new XsltError('XPATH_SYNTAX', 'the xpointer() scheme is not supported');
}

interface Part {
  readonly scheme: string;
  readonly data: string;
}

/** The parts of a scheme-based pointer (XPointer Framework, section 3.1), or undefined if it is not one. */
function partsOf(pointer: string): Part[] | undefined {
  const parts: Part[] = [];
  for (let at = 0; at < pointer.length; ) {
    const open = pointer.indexOf('(', at);
    const scheme = pointer.slice(at, open).trimStart();
    if (open < 0 || !isQName(scheme)) return undefined;
    let data = '';
    at = open + 1;
    for (let depth = 1; ; ) {
      let character: string | undefined = pointer[at++];
      if (character === undefined) return undefined;
      if (character === '(') depth++;
      else if (character === ')' && --depth === 0) break;
      else if (character === '^' && '^()'.includes(pointer[at])) character = pointer[at++];
      data += character;
    }
    parts.push({ scheme, data });
  }
  return parts;
}

/** A bare ID, or what libxml2 also takes without element() around it. */
const SHORTHAND = /^[^()]*$/;

/** The element() scheme: an ID or the root, then the positions of child elements. */
function followSequence(tree: Tree, root: number, data: string): number[] {
  const [id, ...positions] = data.split('/');
  let node = id === '' ? root : tree.documentOf(root).ids?.get(id);
  for (const position of positions) node &&= childElementAt(tree, node, Number(position));
  return node === undefined || node === root ? [] : [node];
}

function isExpressionFault(error: unknown): error is XsltError {
  return error instanceof XsltError && /^(XPATH|UNKNOWN)_/.test(error.code);
}

/** The nodes of the first part that selects any, or else the reason why there are none. */
export function evaluatePointer(
  tree: Tree,
  root: number,
  written: string,
  environment: XmlEnvironment,
): number[] | XsltError {
  const pointer = written.trim();
  const parts = SHORTHAND.test(pointer) ? [{ scheme: 'element', data: pointer }] : partsOf(pointer);
  const failure = (reason: string, hint?: string) =>
    new XsltError('XINCLUDE_FAILED', `the xpointer "${shown(pointer)}" ${reason}`, { hint });
  if (parts === undefined) return failure('is not well-formed');
  const namespaces = new Map<string, string>();
  let reason = 'selects nothing';
  for (const { scheme, data } of parts) {
    let selected: unknown;
    if (scheme === 'xmlns') {
      const [prefix, uri = ''] = data.split(/=(.*)/s).map((text) => text.trim());
      if (isNCName(prefix) && uri !== '' && prefix !== 'xml' && prefix !== 'xmlns') namespaces.set(prefix, uri);
    } else if (scheme === 'element') {
      selected = followSequence(tree, root, data);
    } else if (scheme === 'xpointer' || scheme === 'xpath1') {
      try {
        selected = evaluateXPath(tree, root, data, { environment, namespaces });
      } catch (error) {
        if (!isExpressionFault(error)) throw error;
        reason = `cannot be evaluated: ${error.message}`;
      }
    }
    if (Array.isArray(selected) && selected.length > 0) return selected;
  }
  const hint = 'a bare name finds an xml:id, or an attribute that the DTD declares as an ID';
  return failure(reason, isNCName(pointer) ? hint : undefined);
}
