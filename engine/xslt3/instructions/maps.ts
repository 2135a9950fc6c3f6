import { js } from '../../codegen/code.js';
import { ANY_ATOMIC, ANY_MAP, many, one } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { helper, Primitive } from '../../xpath3/expressions/basic.js';
import { expressionIn, type Reader, selectOrBody } from './context.js';

export const readMap: Reader = (context, body) =>
  helper('mergedMaps', one(ANY_MAP), [coerce(body(context), many(ANY_MAP), 'the content of xsl:map', 'XTTE3375')], {
    forms: ['list'],
  });

export const readMapEntry: Reader = (context, body) => {
  const key = coerce(expressionIn(context, 'key'), one(ANY_ATOMIC), 'the key of xsl:map-entry');
  const operands = [key, selectOrBody(context, body, 'XTSE3280')];
  return new Primitive(one(ANY_MAP), operands, (e, ...entry) => e.call('mapOf', js`[${entry}]`), {
    forms: ['item', 'sequence'],
  });
};
