import { readFileSync } from 'node:fs';
import { STATUS_CODES } from 'node:http';
import { join } from 'node:path';
import { packageRoot } from '../../library/base/own-files.js';
import { FIELDS, type Field } from '../request/fields.js';
import type { Settings } from '../settings/settings.js';
import { fieldSchema, listOf, object, reference, SCHEMAS, string } from './openapi-schemas.js';

const json = (description: string, schema: object) => ({ description, content: { 'application/json': { schema } } });
const text = (description: string, type: string) => ({ description, content: { [type]: { schema: string } } });
const inQuery = (name: string, description: string, schema: object = string) => ({
  name,
  in: 'query',
  description,
  schema,
});

function problems(...statuses: number[]): object {
  const content = { 'application/problem+json': { schema: reference('Problem') } };
  return Object.fromEntries(statuses.map((status) => [status, { description: STATUS_CODES[status], content }]));
}

function operation(operationId: string, summary: string, responses: object, rest: object = {}): object {
  return { operationId, summary, responses: { ...responses, ...problems(401, 429) }, ...rest };
}

const parameters = [
  inQuery('stylesheet', 'The same as stylesheetName. A parameter of the stylesheet is param.NAME'),
  inQuery('source', 'The same as sourceUrl'),
  ...Object.entries<Field>(FIELDS).map(([name, field]) => inQuery(name, field.describe, fieldSchema(field))),
];

const requestBody = {
  content: {
    'multipart/form-data': { schema: reference('MultipartRequest') },
    'application/json': { schema: reference('JsonRequest') },
    'application/xml': { schema: string },
    'text/html': { schema: string },
  },
};

const RESULT = {
  description: 'The result, with the media type and charset of xsl:output; or, on request, the envelope',
  content: { '*/*': { schema: string }, 'application/json': { schema: { anyOf: [reference('Envelope'), {}] } } },
};
const FAULTS = problems(400, 403, 404, 408, 413, 415, 422, 502, 503, 504);

const REPORT = {
  description: 'The report, whether the document is valid or not; JSON unless `to` says otherwise',
  content: { 'application/json': { schema: reference('Report') }, '*/*': { schema: string } },
};

function work(action: string, summary: string, result: object = RESULT): object {
  const unchanged = { 304: { description: 'The result has the ETag of If-None-Match' } };
  return {
    get: operation(`${action}Url`, `${summary} at a URL`, { 200: result, ...unchanged, ...FAULTS }, { parameters }),
    post: operation(action, summary, { 200: result, ...FAULTS }, { parameters, requestBody }),
  };
}

const errors = json('The static errors', object({ errors: listOf(reference('Problem')) }));
const stylesheets = json('The stylesheets', object({ stylesheets: listOf(reference('Stylesheet')) }));
const job = json('The job', reference('Job'));
const byId = { parameters: [{ name: 'id', in: 'path', required: true, schema: string }] };

const PATHS = {
  '/transform': work('transform', 'Transform a document'),
  '/query': work('query', 'Query a document'),
  '/convert': work('convert', 'Convert a document'),
  '/validate': work('validate', 'Validate a document', REPORT),
  '/check': { post: operation('check', 'Check a stylesheet', { 200: errors, ...FAULTS }, { parameters, requestBody }) },
  '/stylesheets': {
    get: operation(
      'listStylesheets',
      'List the stylesheets',
      { 200: stylesheets, ...problems(400, 503) },
      { parameters: [inQuery('subfolders', 'List those in subfolders too', { type: 'boolean' })] },
    ),
  },
  '/cache': {
    get: operation('listCaches', 'List the caches', { 200: json('The entries', reference('Caches')) }),
    delete: operation(
      'clearCaches',
      'Clear the caches',
      { 200: json('How many entries went', reference('Cleared')), ...problems(400, 403) },
      { parameters: [inQuery('url', 'Drop only this remote document')] },
    ),
  },
  '/health': {
    get: {
      operationId: 'health',
      summary: 'Health',
      security: [],
      responses: { 200: json('Up', reference('Health')) },
    },
  },
  '/metrics': { get: operation('metrics', 'Metrics', { 200: text("In Prometheus's format", 'text/plain') }) },
  '/openapi.json': { get: operation('openapi', 'This document', { 200: json('OpenAPI', { type: 'object' }) }) },
  '/': { get: operation('playground', 'The playground', { 200: text('A page', 'text/html') }) },
};

const JOB_PATHS = {
  '/jobs': {
    post: operation(
      'addJob',
      'Queue a job',
      { 202: job, ...problems(400, 408, 413, 415, 503) },
      { parameters, requestBody },
    ),
  },
  '/jobs/{id}': { get: operation('getJob', "A job's state", { 200: job, ...problems(404, 503) }, byId) },
  '/jobs/{id}/result': {
    get: operation('getResult', "A job's result", { 200: RESULT, ...FAULTS, ...problems(409) }, byId),
  },
};

export function openApiDocument({ token, redis }: Settings, prefix: string): object {
  const { version } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8'));
  return {
    openapi: '3.0.3',
    info: { title: 'xsltkit', description: 'XSLT over HTTP', version },
    servers: [{ url: prefix || '/' }],
    security: token === undefined ? [] : [{ token: [] }],
    paths: redis === undefined ? PATHS : { ...PATHS, ...JOB_PATHS },
    components: { schemas: SCHEMAS, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
