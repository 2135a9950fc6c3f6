import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { Kind } from '../../tree/kind.js';
import { placeOf } from '../../tree/location.js';
import type { Tree } from '../../tree/tree.js';
import { attributeOf, childElements } from '../elements.js';

const NAMESPACE = 'http://www.w3.org/2001/XInclude';
/** That of a draft, which libxml2 still reads. */
const DRAFT_NAMESPACE = 'http://www.w3.org/2003/XInclude';

/** What an xi:include element asks for. */
export interface Directive {
  readonly element: number;
  readonly href: string;
  readonly isText: boolean;
  readonly pointer: string | undefined;
  readonly encoding: string | undefined;
  readonly fallback: number | undefined;
}

/** The types of the elements that have this local name in either namespace. */
export function typesOf(tree: Tree, local: 'include' | 'fallback'): number[] {
  return [NAMESPACE, DRAFT_NAMESPACE].map((uri) => tree.names.type(Kind.Element, local, uri));
}

export function includeError(tree: Tree, element: number, message: string, cause?: XsltError): XsltError {
  return new XsltError('XINCLUDE_FAILED', message, { ...placeOf(tree, element), hint: cause?.hint, cause });
}

/** XInclude 1.0, section 3. As in libxml2, a fragment of `href` may stand for the xpointer attribute. */
export function readDirective(tree: Tree, element: number): Directive {
  const refuse = (message: string) => includeError(tree, element, message);
  const [written = '', parse = 'xml', xpointer, encoding] = ['href', 'parse', 'xpointer', 'encoding'].map((name) =>
    attributeOf(tree, element, name),
  );
  if (parse !== 'xml' && parse !== 'text') throw refuse(`parse must be "xml" or "text", not "${shown(parse)}"`);
  const [href, fragment] = written.split(/#(.*)/s);
  if (fragment && xpointer !== undefined) throw refuse('xi:include has both a fragment in href and an xpointer');
  const pointer = xpointer ?? (fragment || undefined);
  if (parse === 'text' && pointer !== undefined) throw refuse('an xpointer cannot be used with parse="text"');
  if (parse === 'xml' && href === '' && pointer === undefined) throw refuse('xi:include needs an href or an xpointer');
  const children = childElements(tree, element).filter((child) => tree.name(child).uri === tree.name(element).uri);
  if (children.length > 1 || children.some((child) => tree.name(child).local !== 'fallback')) {
    throw refuse('the only XInclude element that xi:include can hold is a single xi:fallback');
  }
  return { element, href, isText: parse === 'text', pointer, encoding, fallback: children[0] };
}
