import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { anyUri } from '../../xdm/items.js';
import { ANYTHING, DOUBLE, optional } from '../../xdm/sequence-type.js';
import { failure, Literal, Nothing, Primitive, Reference, text } from '../expressions/basic.js';
import { negation, truth, withValue } from '../expressions/control.js';
import { DEPTH } from '../expressions/emitter.js';
import type { Expression } from '../expressions/expression.js';
import { Count, Exists, Window } from '../expressions/selection.js';
import { atomize, first, numberify, stringify } from './atomize.js';
import type { Intrinsic } from './built-ins.js';
import type { Context } from './context.js';

const intrinsic = (signature: string, expand: Intrinsic['expand']): Intrinsic => ({ signature, expand });

const rounded = (value: Expression): Expression =>
  new Primitive(DOUBLE, [value], (_, number) => js`Math.round(${number})`, { isSafe: true });

/** The focus, for code that is compiled during the run. The item is empty if there is none. */
export function focusOf({ focus }: Context): Expression[] {
  return focus === undefined
    ? [new Nothing(), new Nothing(), new Nothing()]
    : focus.variables.map((variable) => new Reference(variable));
}

export const INTRINSICS: readonly Intrinsic[] = [
  intrinsic('position() as xs:integer', (context) => context.counter('position')),
  intrinsic('last() as xs:integer', (context) => context.counter('size')),
  intrinsic('true() as xs:boolean', () => new Literal(true)),
  intrinsic('false() as xs:boolean', () => new Literal(false)),
  intrinsic('boolean(item()*) as xs:boolean', (_, value) => truth(value)),
  intrinsic('not(item()*) as xs:boolean', (_, value) => negation(value)),
  intrinsic('data(item()* = .) as xs:anyAtomicType*', (_, value) => atomize(value)),
  intrinsic('string(item()? = .) as xs:string', (_, value) => stringify(value)),
  intrinsic('number(xs:anyAtomicType? = .) as xs:double', (_, value) => numberify(value)),
  intrinsic('count(item()*) as xs:integer', (_, value) => new Count(value)),
  intrinsic('exists(item()*) as xs:boolean', (_, value) => new Exists(value)),
  intrinsic('empty(item()*) as xs:boolean', (_, value) => negation(new Exists(value))),
  intrinsic('head(item()*) as item()?', (_, value) => first(value)),
  intrinsic('subsequence(item()*, xs:double, xs:double) as item()*', (_, items, start, length) =>
    withValue(rounded(start), (from) => {
      const last = new Primitive(DOUBLE, [from(), rounded(length)], (_, one, other) => js`(${one}+${other}-1)`);
      return new Window(items, from(), last);
    }),
  ),
  intrinsic('static-base-uri() as xs:anyURI?', ({ site }) =>
    site.baseUri === '' ? new Nothing() : new Literal(anyUri(site.baseUri)),
  ),
  intrinsic(
    'apply(function(*), array(*)) as item()*',
    (_, item, values) =>
      new Primitive(ANYTHING, [item, values], (e, ...codes) => e.call('applyFunction', MACHINE, ...codes), {
        isCreative: true,
      }),
  ),
  intrinsic('load-xquery-module(xs:string, map(*) = map {}) as map(*)', () =>
    failure('FOQM0006', 'XQuery is not supported'),
  ),
  intrinsic('default-collation() as xs:string', ({ site }) => text(site.collation)),
  intrinsic('function-lookup(xs:QName, xs:integer) as function(*)?', (context: Context, name, arity) => {
    const forms = ['item', 'integer', 'item', 'integer', 'integer'] as const;
    return new Primitive(
      optional({ is: 'function' }),
      [name, arity, ...focusOf(context)],
      (e, ...codes) => e.call('lookUpFunction', context.callSite(e), DEPTH, ...codes),
      { forms },
    );
  }),
];
