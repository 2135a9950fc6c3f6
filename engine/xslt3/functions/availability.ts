import { js } from '../../codegen/code.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import type { Atomic, Integer, QName } from '../../xdm/items.js';
import { BOOLEAN } from '../../xdm/sequence-type.js';
import type { Intrinsic } from '../../xpath3/check/built-ins.js';
import { findFunction } from '../../xpath3/check/calls.js';
import { check } from '../../xpath3/check/check.js';
import { failure, fixedText, Literal, Primitive } from '../../xpath3/expressions/basic.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { FUNCTION_NAMESPACE } from '../../xpath3/functions/definition.js';
import { isSchemaType } from '../../xpath3/syntax/types.js';
import { EXTENSION_READERS } from '../instructions/extensions.js';
import type { XsltContext } from '../link/model.js';
import { VOCABULARY } from '../read/vocabulary.js';
import { parseName } from '../runtime/names.js';

/** No function but concat() has more parameters, unless the stylesheet declares it. */
const MOST_PARAMETERS = 30;

type Answer = (context: XsltContext, name: QName, arity: number | undefined) => boolean;

/** The answer is known when the stylesheet is read. For arguments that are not, the call is compiled again in the run. */
function availability(
  signature: string,
  code: string,
  unprefixed: (context: XsltContext) => string,
  answer: Answer,
): Intrinsic {
  const local = signature.slice(0, signature.indexOf('('));
  const expand = (context: XsltContext, ...values: Expression[]): Expression => {
    const written = fixedText(values[0]);
    if (written === undefined || !values.every((value) => value instanceof Literal)) {
      const purpose = context.local('!static') === undefined ? undefined : 'static';
      return new Primitive(
        BOOLEAN,
        values,
        (e, ...codes) => e.call('callWithLiterals', context.callSite(e, { purpose }), local, js`[${codes}]`),
        { forms: ['string', 'integer'] },
      );
    }
    const name = parseName(written, context.site.scope, unprefixed(context));
    if (name === undefined) return failure(code, `"${written}" is not a name, or its prefix is not declared`);
    const arity = (values[1] as Literal | undefined)?.item as Atomic<Integer> | undefined;
    return new Literal(answer(context, name, arity && Number(arity.value)));
  };
  return { signature, expand };
}

const hasFunction: Answer = (outer, name, arity) => {
  // In a static expression, it tells of the functions that a stylesheet's other expressions can call too.
  const context = outer.local('!static') === undefined ? outer : outer.bind('!available', outer.local('!static'));
  const arities = arity === undefined ? Array.from({ length: MOST_PARAMETERS }, (_, index) => index) : [arity];
  return arities.some((each) => findFunction(name, each, context, check) !== undefined);
};

export const AVAILABILITY: readonly Intrinsic[] = [
  availability('function-available(xs:string) as xs:boolean', 'XTDE1400', () => FUNCTION_NAMESPACE, hasFunction),
  availability(
    'function-available(xs:string, xs:integer) as xs:boolean',
    'XTDE1400',
    () => FUNCTION_NAMESPACE,
    hasFunction,
  ),
  availability(
    'type-available(xs:string) as xs:boolean',
    'XTDE1428',
    ({ site }) => site.elementNamespace,
    (_, name) => isSchemaType(name),
  ),
  availability(
    'element-available(xs:string) as xs:boolean',
    'XTDE1440',
    ({ site }) => site.lookup('') ?? '',
    (_, { uri, local, expanded }) =>
      uri === XSLT_NAMESPACE ? VOCABULARY.has(local) && local !== 'import-schema' : EXTENSION_READERS.has(expanded),
  ),
];
