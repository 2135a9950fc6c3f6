import { ERROR_CODES } from '../../library/base/errors.js';
import { SERVICE_CODES } from '../base/problem.js';
import { FIELDS, type Field } from '../request/fields.js';

export const string = { type: 'string' };
const integer = { type: 'integer' };
const boolean = { type: 'boolean' };
const file = { type: 'string', format: 'binary' };

export const reference = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
export const object = (properties: object, rest: object = {}): object => ({ type: 'object', properties, ...rest });
export const listOf = (items: object): object => ({ type: 'array', items });
const tableOf = (values: object, description: string) => ({
  type: 'object',
  additionalProperties: values,
  description,
});

export function fieldSchema({ type, choices, describe }: Field): object {
  return { ...(type === 'list' ? listOf(string) : { type, enum: choices }), description: describe };
}

const fields = Object.fromEntries(Object.entries<Field>(FIELDS).map(([name, field]) => [name, fieldSchema(field)]));
const place = { uri: string, line: integer, column: integer };
const base64 = { ...string, description: 'The bytes of a result that is not in UTF-8' };
const result = { result: string, base64, method: string, encoding: string, mediaType: string };
const age = { ...integer, description: 'In milliseconds' };

export const SCHEMAS = {
  JsonRequest: object(
    {
      source: {
        description: 'The document as text, or a JSON document',
        oneOf: [string, { type: 'object' }, listOf({})],
      },
      stylesheet: { ...string, description: 'The stylesheet as text' },
      params: tableOf({ oneOf: [string, { type: 'number' }, boolean] }, "The stylesheet's parameters"),
      files: tableOf(string, 'The text of further files, such as imports, by name'),
      sourceFile: { ...string, description: 'The name in files of the document, in place of source' },
      stylesheetFile: { ...string, description: 'The name in files of the stylesheet, in place of stylesheet' },
      namespaces: tableOf(string, 'For /query: namespaces by prefix'),
      ...fields,
    },
    { additionalProperties: false },
  ),
  MultipartRequest: object({ xml: file, xsl: file, ...fields }, { additionalProperties: file }),
  Message: object({ kind: { ...string, enum: ['message', 'warning'] }, text: string, ...place }),
  Envelope: object({
    ...result,
    messages: listOf(reference('Message')),
    documents: listOf(object({ href: string, ...result })),
  }),
  Finding: object({
    severity: { ...string, enum: ['error', 'warning', 'info'] },
    id: string,
    flag: string,
    role: string,
    text: string,
    path: string,
    ...place,
    excerpt: string,
    schema: string,
    diagnostics: listOf(string),
  }),
  Report: object({ valid: boolean, findings: listOf(reference('Finding')), omitted: integer }),
  Problem: object(
    {
      type: string,
      title: string,
      status: integer,
      code: { ...string, enum: [...Object.keys(ERROR_CODES), ...Object.keys(SERVICE_CODES)] },
      detail: string,
      ...place,
      standardCode: string,
      excerpt: string,
      hint: string,
      limit: string,
      originStatus: integer,
      transient: boolean,
      retryAfter: { ...integer, description: 'In milliseconds' },
      phase: { ...string, enum: ['stylesheet', 'source', 'transform', 'output'] },
      findings: listOf(reference('Finding')),
      templates: listOf(object({ label: string, ...place })),
      messages: listOf(reference('Message')),
      requestId: string,
    },
    { required: ['code', 'detail'] },
  ),
  Stylesheet: object({
    name: string,
    bundled: boolean,
    engine: string,
    method: string,
    mediaType: string,
    encoding: string,
    parameters: listOf(object({ name: string, select: string })),
    error: reference('Problem'),
  }),
  Caches: object({
    stylesheets: listOf(object({ uri: string, engine: string, age, named: boolean, thread: integer })),
    documents: listOf(object({ url: string, bytes: integer, mediaType: string, age, fresh: boolean })),
  }),
  Cleared: object({ stylesheets: integer, documents: integer, replicasReached: boolean }),
  Health: object({
    status: { ...string, enum: ['ok', 'degraded'] },
    redis: { ...string, enum: ['up', 'full', 'down'] },
  }),
  Job: object({
    id: string,
    state: { ...string, enum: ['waiting', 'active', 'completed', 'failed'] },
    attempts: integer,
    createdAt: { ...string, format: 'date-time' },
    finishedAt: { ...string, format: 'date-time' },
    error: reference('Problem'),
  }),
};
