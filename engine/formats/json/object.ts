import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { type Limits, limitExceeded } from '../../base/limits.js';
import { numberToString } from '../../base/number-to-string.js';
import type { JsonList, JsonRecord, JsonValue, Origin } from './value.js';

interface Frame {
  readonly object: object;
  readonly entries: Iterator<[unknown, unknown]>;
  readonly value: JsonList | JsonRecord;
}

const STEPS_SHOWN = 12;

/** Such as `object.order.lines[2]["unit price"]`. */
export function pathTo(origin: Origin): string {
  const steps: string[] = [];
  for (let at = origin; typeof at === 'object'; at = at.outer) {
    const { step } = at;
    steps.push(typeof step === 'string' && /^[a-z_]\w*$/i.test(step) ? `.${step}` : `[${shown(JSON.stringify(step))}]`);
  }
  return `object${steps.length > STEPS_SHOWN ? '…' : ''}${steps.slice(0, STEPS_SHOWN).reverse().join('')}`;
}

function noXmlForm(what: string, origin: Origin): XsltError {
  return new XsltError('JSON_INVALID', `${pathTo(origin)} ${what}, which has no XML form`);
}

function scalarText(value: unknown, origin: Origin): string {
  if (typeof value === 'function' || typeof value === 'symbol') throw noXmlForm(`is a ${typeof value}`, origin);
  return typeof value === 'number' ? numberToString(value) : String(value ?? '');
}

/** Reads a JavaScript value as `JSON.stringify` would, and also a bigint, a Map and a Set. */
export function readObject(top: unknown, limits: Limits): JsonValue {
  const open: Frame[] = [];
  const ancestors = new Set<object>();

  function start(given: unknown, origin: Origin): JsonValue {
    const { toJSON } = Object(given);
    const object: unknown = typeof toJSON === 'function' ? toJSON.call(given) : given;
    if (typeof object !== 'object' || object === null)
      return { kind: 'scalar', origin, text: scalarText(object, origin) };
    if (ancestors.has(object)) throw noXmlForm('contains itself', origin);
    if (open.length > 2 * limits.elementDepth + 2) throw limitExceeded('elementDepth', limits);
    const tag = Object.prototype.toString.call(object).slice('[object '.length, -1);
    let frame: Frame;
    if (tag === 'Array' || tag === 'Set') {
      frame = { object, entries: [...(object as unknown[])].entries(), value: { kind: 'list', origin, items: [] } };
    } else if (tag === 'Object' || tag === 'Module' || tag === 'Map') {
      const entries = tag === 'Map' ? (object as Map<unknown, unknown>).entries() : Object.entries(object).values();
      frame = { object, entries, value: { kind: 'record', origin, members: [] } };
    } else throw noXmlForm(`is of the type ${tag}`, origin);
    open.push(frame);
    ancestors.add(object);
    return frame.value;
  }

  const result = start(top, undefined);
  for (let frame = open.at(-1); frame !== undefined; frame = open.at(-1)) {
    const next = frame.entries.next();
    if (next.done) {
      ancestors.delete(frame.object);
      open.pop();
      continue;
    }
    const [key, inner] = next.value;
    const { value } = frame;
    if (value.kind === 'list') value.items.push(start(inner, { outer: value.origin, step: key as number }));
    else if (inner !== undefined) {
      value.members.push([String(key), start(inner, { outer: value.origin, step: String(key) })]);
    }
  }
  return result;
}
