import { normalizeSpace, substringAfter, substringBefore, tokensOf } from '../../core/values/strings.js';
import { Type } from '../../xdm/atomic-types.js';
import { CODEPOINT, type Collation } from '../../xdm/collation.js';
import { Atomic, type AtomicValue, textOf } from '../../xdm/items.js';
import { CollationKeys } from '../collations/keys.js';
import { findUnder } from '../collations/search.js';
import { type BuiltIn, fn, fnAt } from './definition.js';

/* F&O 3.1, sections 5.3 and 5.5: the functions on strings that take a collation. */

type Text = string | undefined;

function contains(text: Text, part: Text, collation: Collation): boolean {
  if (collation === CODEPOINT) return (text ?? '').includes(part ?? '');
  return findUnder(collation, text ?? '', part ?? '', 'anywhere') !== undefined;
}

function startsWith(text: Text, part: Text, collation: Collation): boolean {
  if (collation === CODEPOINT) return (text ?? '').startsWith(part ?? '');
  return findUnder(collation, text ?? '', part ?? '', 'start') !== undefined;
}

function endsWith(text: Text, part: Text, collation: Collation): boolean {
  if (collation === CODEPOINT) return (text ?? '').endsWith(part ?? '');
  return findUnder(collation, text ?? '', part ?? '', 'end') !== undefined;
}

function before(text: Text, part: Text, collation: Collation): string {
  if (collation === CODEPOINT) return substringBefore(text ?? '', part ?? '');
  return text?.slice(0, findUnder(collation, text, part ?? '', 'anywhere')?.[0] ?? 0) ?? '';
}

function after(text: Text, part: Text, collation: Collation): string {
  if (collation === CODEPOINT) return substringAfter(text ?? '', part ?? '');
  return text?.slice(findUnder(collation, text, part ?? '', 'anywhere')?.[1] ?? text.length) ?? '';
}

function containsToken(values: readonly AtomicValue[], written: string, collation: Collation): boolean {
  const token = normalizeSpace(written);
  return values.some((value) => {
    const text = textOf(value);
    if (collation === CODEPOINT) return text.includes(token) && tokensOf(text).includes(token);
    return token !== '' && tokensOf(text).some((each) => collation.compare(each, token) === 0);
  });
}

export const COLLATING_FUNCTIONS: readonly BuiltIn[] = [
  fn('compare(xs:string?, xs:string?, collation) as xs:integer?', (left: Text, right: Text, collation: Collation) =>
    left === undefined || right === undefined ? undefined : Math.sign(collation.compare(left, right)),
  ),
  fn('codepoint-equal(xs:string?, xs:string?) as xs:boolean?', (left: Text, right: Text) =>
    left === undefined || right === undefined ? undefined : left === right,
  ),
  fnAt(
    'collation-key(xs:string, collation) as xs:base64Binary',
    ({ machine }, text, collation) => new Atomic(Type.Base64Binary, machine.part(CollationKeys).keyOf(text, collation)),
    // A key may hold for one run only, so it must not be worked out ahead of the run.
    { creative: true },
  ),
  fn('contains-token(xs:string*, xs:string, collation) as xs:boolean', containsToken),
  fn('contains(xs:string?, xs:string?, collation) as xs:boolean', contains),
  fn('starts-with(xs:string?, xs:string?, collation) as xs:boolean', startsWith),
  fn('ends-with(xs:string?, xs:string?, collation) as xs:boolean', endsWith),
  fn('substring-before(xs:string?, xs:string?, collation) as xs:string', before),
  fn('substring-after(xs:string?, xs:string?, collation) as xs:string', after),
];
