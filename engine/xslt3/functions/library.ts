import { type Code, js } from '../../codegen/code.js';
import { resolveName } from '../../core/values/qualified-names.js';
import { Type } from '../../xdm/atomic-types.js';
import { ANY_ATOMIC, ANYTHING, exactly, many, NODE, one, optional, STRING } from '../../xdm/sequence-type.js';
import { type Intrinsic, Library } from '../../xpath3/check/built-ins.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { failure, fixedText, Primitive, Reference } from '../../xpath3/expressions/basic.js';
import { DEPTH, type Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, Order } from '../../xpath3/expressions/expression.js';
import { dynamicOf, hidden } from '../instructions/context.js';
import { DeepCopy } from '../instructions/copy.js';
import type { XsltContext } from '../link/model.js';
import { XSLT_FUNCTIONS } from '../runtime/functions.js';
import { AVAILABILITY } from './availability.js';
import { keyValues } from './key-values.js';

const intrinsic = (
  signature: string,
  expand: (context: XsltContext, ...values: Expression[]) => Expression,
): Intrinsic => ({ signature, expand });

/** A member of the `Dynamic` record. */
const ofDynamic = (context: XsltContext, member: Code, type = ANYTHING): Expression =>
  new Primitive(type, [dynamicOf(context)], (_, dynamic) => js`${dynamic}.${member}`, { isCostly: false });

function current(context: XsltContext): Expression {
  const item = context.local('#current');
  if (item === undefined) return failure('XTDE1360', 'there is no current item here');
  return coerce(new Reference(item), one(item.type.item), 'the current item', 'XTDE1360');
}

/** In a pattern, the functions of a loop are static errors. */
function ofLoop(context: XsltContext, name: string, code: string, otherwise: () => Expression): Expression {
  if (context.local('!pattern') !== undefined)
    context.site.fail(code, 'a pattern cannot ask for the current group or its key');
  return hidden(context, name) ?? otherwise();
}

function ofMerge(
  context: XsltContext,
  staticCode: string,
  code: string,
  read: (group: Expression) => Expression,
): Expression {
  const group = ofLoop(context, '#merge', staticCode, () => failure(code, 'there is no current merge group here'));
  return group instanceof Reference ? read(group) : group;
}

/** What stands for a key or an accumulator, whose name may be known only in the run. */
function declared(
  context: XsltContext,
  kind: 'key' | 'accumulator',
  written: Expression,
  e: Emitter,
  name: Code,
): Code {
  const { host, site } = context;
  const fixed = resolveName(fixedText(written) ?? '', site.scope);
  if (fixed !== undefined) return e.unit.link([kind, host.index, fixed]);
  return e.call('declarationNamed', context.callSite(e), kind, name);
}

function key(context: XsltContext, name: Expression, values: Expression, top?: Expression): Expression {
  const { host, site } = context;
  const declaration = host.keys.get(resolveName(fixedText(name) ?? '', site.scope) ?? '');
  const isCompatible = declaration?.elements.some((element) => element.isCompatible) ?? site.isCompatible;
  const node = top ?? coerce(context.item('XTDE1270'), one(NODE), 'the context item of key()', 'XTDE1270');
  const find = (e: Emitter, written: Code, wanted: Code, from: Code): Code =>
    js`${declared(context, 'key', name, e, written)}.${top === undefined ? js`find` : js`findWithin`}(${wanted},${from},${DEPTH})`;
  return new Primitive(many(NODE), [name, keyValues(values, isCompatible), node], find, {
    forms: ['string', 'sequence', 'node'],
    order: Order.Ordered,
    isCostly: false,
  });
}

function accumulated(context: XsltContext, name: Expression, isAfter: boolean): Expression {
  const node = coerce(context.item('XTDE3350'), one(NODE), 'the context item of an accumulator', 'XTTE3360');
  const read = (e: Emitter, written: Code, at: Code): Code =>
    js`${declared(context, 'accumulator', name, e, written)}.valueAt(${at},${isAfter},${DEPTH})`;
  return new Primitive(ANYTHING, [name, node], read);
}

const INTRINSICS: readonly Intrinsic[] = [
  intrinsic('current() as item()', current),
  intrinsic('current-group() as item()*', (context) =>
    ofLoop(context, '#group', 'XTSE1060', () => ofDynamic(context, js`currentGroup()`)),
  ),
  intrinsic('current-grouping-key() as xs:anyAtomicType*', (context) =>
    ofLoop(context, '#key', 'XTSE1070', () => ofDynamic(context, js`currentKey()`, many(ANY_ATOMIC))),
  ),
  intrinsic('current-merge-group() as item()*', (context) =>
    ofMerge(
      context,
      'XTSE3470',
      'XTDE3480',
      (group) => new Primitive(ANYTHING, [group], (_, each) => js`${each}.items`),
    ),
  ),
  intrinsic('current-merge-group(xs:string) as item()*', (context, source) =>
    ofMerge(
      context,
      'XTSE3470',
      'XTDE3480',
      (group) =>
        new Primitive(ANYTHING, [group, source], (_, each, name) => js`${each}.from(${name})`, {
          forms: ['item', 'string'],
        }),
    ),
  ),
  intrinsic('current-merge-key() as xs:anyAtomicType*', (context) =>
    ofMerge(
      context,
      'XTSE3500',
      'XTDE3510',
      (group) => new Primitive(many(ANY_ATOMIC), [group], (_, each) => js`${each}.key`),
    ),
  ),
  intrinsic('regex-group(xs:integer) as xs:string', (context, number) => {
    const read = (_: Emitter, dynamic: Code, index: Code): Code => js`(${dynamic}.captures?.[${index}]??"")`;
    return new Primitive(STRING, [dynamicOf(context), number], read, { forms: ['item', 'integer'], isSafe: true });
  }),
  intrinsic('current-output-uri() as xs:anyURI?', (context) =>
    ofDynamic(context, js`currentOutputUri()`, optional(exactly(Type.AnyUri))),
  ),
  intrinsic('key(xs:string, item()*) as node()*', key),
  intrinsic('key(xs:string, item()*, node()) as node()*', key),
  intrinsic('accumulator-before(xs:string) as item()*', (context, name) => accumulated(context, name, false)),
  intrinsic('accumulator-after(xs:string) as item()*', (context, name) => accumulated(context, name, true)),
  intrinsic('copy-of(item()* = .) as item()*', ({ site }, items) => new DeepCopy(items, site.baseUri, true, true)),
];

/** The functions that XSLT adds to XPath's. */
export const XSLT_LIBRARY: Library = new Library([...INTRINSICS, ...AVAILABILITY, ...XSLT_FUNCTIONS]);
