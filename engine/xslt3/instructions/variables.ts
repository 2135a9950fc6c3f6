import { js } from '../../codegen/code.js';
import { ANYTHING, BOOLEAN, type SequenceType } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { failure, Primitive, Reference, text } from '../../xpath3/expressions/basic.js';
import { conditional } from '../../xpath3/expressions/control.js';
import { type Expression, located, type Variable } from '../../xpath3/expressions/expression.js';
import { declaredType } from '../link/declare.js';
import type { ParameterDeclaration, XsltContext } from '../link/model.js';
import { type ReadBody, selectOrBody, temporarily } from './context.js';
import { DocumentConstructor } from './nodes.js';

/** The value that xsl:variable, xsl:param or xsl:with-param gives (XSLT 3.0, section 9.3). */
export function bindingValue(
  context: XsltContext,
  body: ReadBody,
  code = 'XTTE0570',
  type = declaredType(context.site),
): Expression {
  const { site } = context;
  const value = temporarily(context, (inner) => {
    if (site.has('select') || type !== undefined) return selectOrBody(inner, body, 'XTSE0620');
    return site.children.length === 0 ? text('') : new DocumentConstructor(body(inner), site.baseUri);
  });
  return located(
    site.node,
    type === undefined ? value : coerce(value, type, `the value of $${site.word('name')}`, code),
  );
}

export const hasDefault = ({ site }: XsltContext, type: SequenceType | undefined): boolean =>
  !site.flag('required') && (site.has('select') || site.children.length > 0 || (type?.least ?? 0) === 0);

/** The value of a parameter. `given` is a variable that is undefined if none was passed. */
export function parameterValue(
  context: XsltContext,
  body: ReadBody,
  { type }: Pick<ParameterDeclaration, 'type'>,
  given: Variable,
  missing: string,
): Expression {
  const { site } = context;
  const name = `$${site.word('name')}`;
  const isGiven = new Primitive(BOOLEAN, [new Reference(given)], (_, value) => js`(${value}!==undefined)`, {
    isSafe: true,
  });
  const passed = coerce(new Reference(given), type ?? ANYTHING, `the parameter ${name}`, 'XTTE0590');
  const fallback = hasDefault(context, type)
    ? bindingValue(context, body, 'XTTE0600', type)
    : failure(missing, `the parameter ${name} is required, and has no value`);
  return located(site.node, conditional(isGiven, passed, fallback));
}
