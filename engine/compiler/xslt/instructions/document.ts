import { type Code, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import { EXSLT_COMMON, REDIRECTS } from '../../../core/machine/extension-names.js';
import { OUTPUT_ATTRIBUTES } from '../../../core/results/output-settings.js';
import type { SecondaryRules } from '../../../core/results/secondary.js';
import { XSLT_NAMESPACE } from '../../../tree/names.js';
import type { Unit } from '../../unit.js';
import { emitScope } from '../../xpath/functions/xslt.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, emitOptionalString, enter } from '../emit.js';
import { optionalExpression, optionalValueTemplate, type Reading, requiredValueTemplate } from '../expressions.js';
import type { BodyContext } from '../model.js';
import type { Reader } from './table.js';

const secondaries = (unit: Unit): Code => unit.call('secondariesOf', MACHINE);

/** `select` names the file, unless it is absent or gives ''. */
function readTarget(element: StyleElement, reading: Reading): (context: BodyContext) => Code {
  const select = optionalExpression(element, 'select', reading);
  const file = optionalValueTemplate(element, 'file', reading);
  const first = select === undefined ? (file ?? requiredValueTemplate(element, 'href', reading)) : [select];
  const second = select === undefined ? undefined : file;
  return (context) => js`${emitOptionalString(first, context)}||${emitOptionalString(second, context) ?? ''}`;
}

function rulesOf({ name }: StyleElement, own: SecondaryRules, { stylesheet: { habits } }: Reading): SecondaryRules {
  const isImitated = habits.vendorsWriteAsExslt && habits.availability?.('element', name.uri, name.local) !== false;
  return isImitated ? 'exslt' : own;
}

/** With `keeps` it is redirect:open, whose content counts for nothing. */
const writer =
  (ownRules: SecondaryRules, keeps = false): Reader =>
  (element, reading) => {
    const rules = rulesOf(element, ownRules, reading);
    const emitTarget = readTarget(element, reading);
    const append = optionalValueTemplate(element, 'append', reading);
    const settings = OUTPUT_ATTRIBUTES.map((name) => ({ name, value: optionalValueTemplate(element, name, reading) }));
    const body = keeps ? undefined : readBody(element, reading);
    if (typeof reading.owner === 'object') reading.stylesheet.eagerGlobals.add(reading.owner.global);
    return {
      textOnly: true,
      emit(outer) {
        const context = enter(element, outer);
        const place = [emitTarget(context), emitOptionalString(append, context) ?? ''];
        const pairs = settings.flatMap(({ name, value }) =>
          value ? [js`[${name},${emitOptionalString(value, context)}]`] : [],
        );
        const operands = [rules, ...place, js`[${pairs}]`, emitScope(context), element.moduleUri, element.node];
        const out = context.unit.variable(js`${secondaries(context.unit)}.enter(${operands})`);
        if (body !== undefined) emitBody(body, context.with({ out, asText: false, tail: undefined }));
        enter(element, context).unit.emit(js`${secondaries(context.unit)}.leave(${keeps});`);
      },
    };
  };

const close: Reader = (element, reading) => {
  const emitTarget = readTarget(element, reading);
  return {
    textOnly: true,
    emit(outer) {
      const context = enter(element, outer);
      context.unit.emit(js`${secondaries(context.unit)}.close(${emitTarget(context)});`);
    },
  };
};

/** The elements that write a further result, by expanded name. */
export function documentElements(): [string, Reader][] {
  return [
    [`{${EXSLT_COMMON}}document`, writer('exslt')],
    [`{${XSLT_NAMESPACE}}document`, writer('exslt')],
    ['{http://www.jclark.com/xt}document', writer('exslt')],
    ['{http://icl.com/saxon}output', writer('saxon')],
    ...REDIRECTS.flatMap((uri): [string, Reader][] => [
      [`{${uri}}write`, writer('xalan')],
      [`{${uri}}open`, writer('xalan', true)],
      [`{${uri}}close`, close],
    ]),
  ];
}
