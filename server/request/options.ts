import { badRequest } from '../base/problem.js';
import type { TaskOptions } from '../work/task.js';
import { type FieldValues, pairsOf, quoted, toggleOf } from './fields.js';

const OUTPUT_TEXTS = ['method', 'version', 'encoding', 'media-type', 'doctype-public', 'doctype-system'];
const OUTPUT_TOGGLES = ['indent', 'omit-xml-declaration', 'standalone'];

/** Leaves out what is undefined, and is itself undefined when nothing is left. */
function compact<T extends object>(values: T): T | undefined {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as T) : undefined;
}

function outputAttributes(list: string): TaskOptions['output'] {
  const entries = pairsOf('output', list).map(([name, value]) => {
    const key = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (OUTPUT_TEXTS.includes(name)) return [key, value];
    if (OUTPUT_TOGGLES.includes(name)) return [key, toggleOf(name, value)];
    throw badRequest(`output cannot set ${quoted(name)}`, `it sets ${[...OUTPUT_TEXTS, ...OUTPUT_TOGGLES].join(', ')}`);
  });
  return Object.fromEntries(entries);
}

/** The library's options that the fields stand for. The library checks the values. */
export function optionsOf(fields: FieldValues): TaskOptions | undefined {
  const { engine, compat, xinclude, to, method = to, indent, outputEncoding: encoding, output } = fields;
  const { jsonPreset: preset, root, array: arrays, attributePrefix, attributesKey, textKey, cdataKey } = fields;
  if (to !== undefined && method !== to) throw badRequest('to and method differ: give one of them');
  return compact({
    engine,
    xsltVersion: fields.xsltVersion,
    compat,
    lenient: fields.strict ? false : undefined,
    failOnWarning: fields.failOnWarning || undefined,
    initialTemplate: fields.initialTemplate,
    initialMode: fields.initialMode,
    parse: compact({ xinclude }),
    output: compact({ ...(output && outputAttributes(output)), ...compact({ method, indent, encoding }) }),
    json: compact({ preset, root, arrays, attributePrefix, attributesKey, textKey, cdataKey }),
  }) as TaskOptions | undefined;
}
