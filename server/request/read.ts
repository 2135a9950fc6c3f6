import { parse } from 'content-type';
import type { FastifyRequest } from 'fastify';
import { badRequest, refusal } from '../base/problem.js';
import type { Settings } from '../settings/settings.js';
import type { Task } from '../work/task.js';
import { VAGUE_TYPES } from './content-type.js';
import { Draft } from './draft.js';
import { quoted } from './fields.js';
import { contentOf } from './intake.js';
import { readJsonForm } from './json-form.js';
import { partsOf } from './multipart.js';
import { readMultipartForm } from './multipart-form.js';

const DOCUMENT_TYPE = /^text\/(html|xslt?)$|[/+](xml|json)$/;

function readQuery(draft: Draft, { url, method }: FastifyRequest): void {
  const start = url.indexOf('?');
  if (start < 0) return;
  for (const [given, value] of new URLSearchParams(url.slice(start))) {
    const name = given === 'stylesheet' ? 'stylesheetName' : given === 'source' ? 'sourceUrl' : given;
    // Links to a page gather trackers and cache-busters on their way.
    if (method === 'POST') draft.set(name, value);
    else draft.trySet(name, value);
  }
}

function looksLikeMarkup(body: Buffer): boolean {
  const marks = [0, 0xef, 0xbb, 0xbf, 0xff, 0xfe, 9, 10, 13, 32];
  return body.subarray(0, 1024).find((byte) => !marks.includes(byte)) === 0x3c;
}

/** JSON is itself the document when the URL already says what to do with it. */
function isJsonForm(type: string, { fields }: Draft): boolean {
  const { stylesheetName, stylesheetUrl, xpath, css, from, schema } = fields;
  return (
    type === 'application/json' && (schema ?? stylesheetName ?? stylesheetUrl ?? xpath ?? css ?? from) === undefined
  );
}

function readDocument(draft: Draft, action: Task['action'], bytes: Buffer, type: string, charset?: string): void {
  const isKnown = DOCUMENT_TYPE.test(type);
  if (!isKnown && !(VAGUE_TYPES.includes(type) && (draft.fields.from !== undefined || looksLikeMarkup(bytes)))) {
    const wanted = 'send multipart/form-data, application/json, or a document as application/xml or text/html';
    throw refusal('UNSUPPORTED_MEDIA_TYPE', `the Content-Type ${quoted(type)} is not supported: ${wanted}`);
  }
  const mediaType = isKnown ? type : undefined;
  if (action === 'check') draft.stylesheet = { name: 'stylesheet', bytes, charset };
  else draft.source = { name: 'source', bytes, charset, mediaType };
}

/** The task that a request asks for, in any of its three forms. It throws a `Refusal`. */
export async function readTask(request: FastifyRequest, action: Task['action'], settings: Settings): Promise<Task> {
  const draft = new Draft();
  readQuery(draft, request);
  const sent = request.body;
  if (sent !== undefined && !Buffer.isBuffer(sent)) throw badRequest('a hook has replaced the body');
  if (sent !== undefined && sent.length > 0) {
    const body = await contentOf(request, sent, settings);
    const { type, parameters } = parse(request.headers['content-type'] ?? '');
    if (type === 'multipart/form-data') {
      readMultipartForm(draft, await partsOf(body, parameters.boundary, settings.maxFiles));
    } else if (isJsonForm(type, draft)) await readJsonForm(draft, body, parameters.charset);
    else readDocument(draft, action, body, type, parameters.charset);
  }
  return draft.toTask(action);
}
