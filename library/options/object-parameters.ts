/** Parameters that are sources, or data for XSLT 3.0. */
import type { Parameter } from '../../engine/run.js';
import { describe, invalidArgument } from '../base/errors.js';
import { systemReason } from '../base/system-error.js';
import { isRecord, isResult } from './checks.js';

const FORMS = ['file', 'url', 'text', 'bytes', 'object'];
const DETAILS = ['baseURI', 'format', 'headers', 'charset', 'mediaType'];

function isSource(value: object): boolean {
  if (value instanceof URL || isResult(value)) return true;
  const keys = Object.keys(value).filter((key) => !DETAILS.includes(key));
  return keys.length === 1 && FORMS.includes(keys[0]);
}

function jsonOf(name: string, data: unknown): string {
  try {
    return JSON.stringify(data, (_, value) => {
      if (value instanceof Map) return Object.fromEntries(value);
      if (typeof value === 'function' || typeof value === 'symbol') throw new Error(`it holds a ${typeof value}`);
      return value instanceof Set ? [...value] : value;
    });
  } catch (error) {
    throw invalidArgument(`the parameter ${name} has no JSON form: ${systemReason(error).split('\n')[0]}`);
  }
}

export function objectParameter(name: string, value: unknown): Parameter {
  const refusal = (hint: string) => invalidArgument(`the parameter ${name} cannot be ${describe(value)}`, hint);
  const isData = Array.isArray(value) || (isRecord(value) && !(Symbol.asyncIterator in value));
  if (!isData && !(value instanceof URL)) {
    throw refusal(
      'give a string, number, boolean, DOM nodes, { xpath }, a source such as { file }, or in XSLT 3.0 an object or array',
    );
  }
  if (isSource(value)) {
    return {
      nodes: (tree, environment) => (environment.open ? [environment.open(value).read(tree, environment)] : []),
      json: 'object' in value ? jsonOf(name, value.object) : undefined,
    };
  }
  return {
    nodes() {
      throw refusal('only XSLT 3.0 has maps and arrays: give { object: value } to have it as a document');
    },
    json: jsonOf(name, value),
  };
}
