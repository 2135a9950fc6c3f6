import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { OUTPUT_ATTRIBUTES } from '../../runtime/output-settings.js';
import { XSLT_NAMESPACE } from '../../tree/names.js';
import { EXSLT_COMMON } from '../../xpath/functions/extension.js';
import { emitScope } from '../../xpath/functions/xslt.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, emitOptionalString, enter } from '../emit.js';
import {
  optionalExpression,
  optionalValueTemplate,
  type Reading,
  requiredValueTemplate,
  type ValueTemplate,
} from '../expressions.js';
import type { Instruction } from '../model.js';
import type { Reader } from './table.js';

const REDIRECTS = [
  'http://xml.apache.org/xalan/redirect',
  'org.apache.xalan.xslt.extensions.Redirect',
  'org.apache.xalan.lib.Redirect',
];

function readTarget(element: StyleElement, reading: Reading): ValueTemplate {
  const select = optionalExpression(element, 'select', reading);
  if (select !== undefined) return [select];
  return optionalValueTemplate(element, 'file', reading) ?? requiredValueTemplate(element, 'href', reading);
}

function secondaryDocument(element: StyleElement, reading: Reading): Instruction {
  const target = readTarget(element, reading);
  const append = optionalValueTemplate(element, 'append', reading);
  const settings = OUTPUT_ATTRIBUTES.map((name) => ({ name, value: optionalValueTemplate(element, name, reading) }));
  const body = readBody(element, reading);
  if (typeof reading.owner === 'object') reading.stylesheet.eagerGlobals.add(reading.owner.global);
  return {
    textOnly: true,
    emit(outer) {
      const context = enter(element, outer);
      const { unit } = context;
      const place = [emitOptionalString(target, context), emitOptionalString(append, context) ?? ''];
      const pairs = settings.flatMap(({ name, value }) =>
        value ? [js`[${name},${emitOptionalString(value, context)}]`] : [],
      );
      const operands = [MACHINE, ...place, js`[${pairs}]`, emitScope(context), element.moduleUri, element.node];
      const document = unit.variable(js`new ${unit.helper('SecondaryDocument')}(${operands})`);
      const out = unit.variable(js`${document}.out`);
      emitBody(body, context.with({ out, asText: false, tail: undefined }));
      enter(element, context).unit.emit(js`${document}.close();`);
    },
  };
}

/** redirect:open and redirect:close have nothing to do, since each redirect:write opens and closes its own file. */
const nothing: Reader = () => ({ textOnly: true, emit: () => undefined });

/** The elements that write a further result, by expanded name. */
export function documentElements(): [string, Reader][] {
  const writers = [
    `{${EXSLT_COMMON}}document`,
    `{${XSLT_NAMESPACE}}document`,
    '{http://icl.com/saxon}output',
    '{http://www.jclark.com/xt}document',
    ...REDIRECTS.map((uri) => `{${uri}}write`),
  ];
  const others = REDIRECTS.flatMap((uri) => [`{${uri}}open`, `{${uri}}close`]);
  return [
    ...writers.map((name): [string, Reader] => [name, secondaryDocument]),
    ...others.map((name): [string, Reader] => [name, nothing]),
  ];
}
