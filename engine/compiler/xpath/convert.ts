import { type Code, js, literal } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import type { Typed } from './ast.js';
import type { Context } from './context.js';

/* Conversions between types (XPath 1.0, section 4), chosen at compile time. */

export function asString({ type, code }: Typed, { unit }: Context): Code {
  switch (type) {
    case 'string':
    case 'text':
      return code;
    case 'number':
      return js`machine.habits.numberToString(${code})`;
    case 'boolean':
      return js`(${code}?"true":"false")`;
    case 'node':
      return js`tree.stringValue(${code})`;
    case 'fragment':
      return js`${code}.string`;
    default:
      return unit.call('stringOf', MACHINE, code);
  }
}

export function asNumber({ type, code }: Typed, { unit }: Context): Code {
  switch (type) {
    case 'number':
      return code;
    case 'boolean':
      return js`(${code}?1:0)`;
    case 'node':
      return unit.call('numberOfNode', MACHINE, code);
    case 'string':
    case 'text':
      return unit.call('parseNumber', MACHINE, code);
    default:
      return unit.call('numberOf', MACHINE, code);
  }
}

export function asBoolean({ type, code }: Typed, { unit }: Context): Code {
  switch (type) {
    case 'boolean':
      return code;
    case 'string':
    case 'number':
      return js`(!!${code})`;
    case 'node':
      return js`(${code}!==0)`;
    case 'nodes':
      return js`(${code}.length!==0)`;
    case 'fragment':
    case 'text':
      return code.atomic ? literal(true) : js`(${code},true)`;
    default:
      return unit.call('booleanOf', code);
  }
}

/** The form in which a value of unknown type is held. */
export function asAny({ type, code, box }: Typed, { unit }: Context): Code {
  if (type === 'node') return unit.call('nodeSetOf', code);
  if (type !== 'text') return code;
  const fragment = js`new ${unit.helper('Fragment')}(machine,${code})`;
  return box === undefined ? js`(${fragment})` : js`(${box}??=${fragment})`;
}

/** As an array. In XSLT 1.0 a fragment is not a node-set (section 11.1), unless `lenient`. */
export function asNodes(value: Typed, context: Context, lenient: boolean = context.site.forwards): Code {
  if (value.type === 'nodes' || value.type === 'node') return asAny(value, context);
  return context.unit.call(lenient ? 'nodesOrRoot' : 'requireNodes', asAny(value, context));
}
