import { expandedName } from '../../engine/documents.js';
import * as dom from '../../engine/formats/dom/import.js'; // deferred
import { domNodesIn } from '../../engine/formats/dom/types.js';
import { isNCName } from '../../engine/host.js';
import type { Parameter } from '../../engine/run.js';
import { invalidArgument } from '../base/errors.js';
import { isRecord } from './checks.js';
import * as objects from './object-parameters.js'; // deferred
import type { ParameterValue } from './types.js';

export const NO_PARAMETERS: ReadonlyMap<string, Parameter> = new Map();

export function parameterName(namespace: string | null | undefined, name: string): string {
  if (typeof (namespace ?? '') !== 'string' || typeof name !== 'string') {
    throw invalidArgument("a parameter is named by a namespace ('' or null for none) and a name, both strings");
  }
  if (isNCName(name)) return expandedName(namespace ?? '', name);
  const hint = name.includes(':') ? 'give the namespace URI as the first argument, and no prefix' : undefined;
  throw invalidArgument(`${JSON.stringify(name)} is not a parameter name`, hint);
}

export function toParameter(name: string, value: ParameterValue): Parameter {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  const nodes = domNodesIn(value);
  const json = Array.isArray(value) && value.length === 0 ? '[]' : undefined;
  if (nodes !== undefined) return { nodes: (tree) => dom.importDomNodes(tree, nodes), json };
  if (isRecord(value) && 'xpath' in value && typeof value.xpath === 'string') return { xpath: value.xpath };
  return objects.objectParameter(name, value);
}

export function toParameters(values: ReadonlyMap<string, ParameterValue> | undefined): ReadonlyMap<string, Parameter> {
  if (values === undefined || values.size === 0) return NO_PARAMETERS;
  const parameters = new Map<string, Parameter>();
  for (const [name, value] of values) parameters.set(name, toParameter(name, value));
  return parameters;
}
