import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Message } from '../../engine/host.js';
import { type ErrorData, errorToData, XsltError } from '../../library/base/errors.js';
import { packageRoot } from '../../library/base/own-files.js';
import { uploadUri } from '../../library/files/uris.js';
import type { Finding } from '../../library/validation/formats.js';
import { INTERNAL_PROBLEM, Refusal, statusOf } from '../base/problem.js';
import type { NamedStylesheets } from './named.js';
import type { Failure } from './task.js';

const UPLOADS = uploadUri('');
const MAXIMUM_FRAMES = 20;

const literally = (text: string): string => text.replace(/[^\w/]/g, (character) => `\\${character}`);

/** Matches a folder at the start of a path or a file: URL, and not in the middle of another. */
function startOf(folder: string): RegExp {
  const forms = [pathToFileURL(folder + sep).href, folder + sep].map(literally);
  return new RegExp(`(?<![\\w/.-])(?:${forms.join('|')})(?!/)`, 'g');
}

function decoded(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** An inclusion that was refused, or whose origin failed, is no fault of the document. */
function blockedInclusion(thrown: unknown): Partial<ErrorData> | undefined {
  if (!(thrown instanceof XsltError && thrown.code === 'XINCLUDE_FAILED')) return undefined;
  if (!(thrown.cause instanceof XsltError)) return undefined;
  const { code, originStatus, transient, retryAfter } = thrown.cause;
  return code === 'ACCESS_DENIED' || code === 'FETCH_FAILED'
    ? { code, originStatus, transient, retryAfter }
    : undefined;
}

/** The name under which a URI was sent, or would have to be. */
export function uploadName(uri: string): string | undefined {
  return uri.startsWith(UPLOADS) ? decoded(uri.slice(UPLOADS.length)) : undefined;
}

/** Rewrites errors and warnings so that they name files as the client knows them, and no path of the server. */
export class Concealer {
  private readonly folders: [RegExp, string][];

  constructor({ folder, bundledFolder }: NamedStylesheets) {
    const own: [RegExp, string][] = folder === undefined ? [] : [[startOf(folder), '']];
    this.folders = [[startOf(bundledFolder), 'builtin:'], ...own, [startOf(packageRoot()), '']];
  }

  /** What xsl:message says is the stylesheet's own, and stays as it is. */
  message({ text, uri, ...rest }: Message): Message {
    return { ...rest, text: rest.kind === 'warning' ? this.text(text) : text, uri: this.uri(uri) };
  }

  failure(thrown: unknown): Failure {
    if (thrown instanceof Refusal) return { problem: thrown.problem };
    const data = { ...errorToData(thrown), ...blockedInclusion(thrown) };
    const { message, hint, uri, excerpt, templates, findings, ...rest } = data;
    if (data.code === 'INTERNAL') return { problem: INTERNAL_PROBLEM, cause: data.stack ?? message };
    const problem = {
      status: statusOf(data),
      ...rest,
      detail: this.text(message),
      uri: this.uri(uri),
      excerpt: uri?.startsWith('file:') ? undefined : excerpt,
      findings: findings?.map((finding) => this.finding(finding)),
      hint: hint && this.text(hint),
      templates: templates?.slice(0, MAXIMUM_FRAMES).map((frame) => ({ ...frame, uri: this.uri(frame.uri) })),
    };
    return { problem };
  }

  finding({ uri, excerpt, schema, ...rest }: Finding): Finding {
    const shown = uri?.startsWith('file:') ? undefined : excerpt;
    return { ...rest, excerpt: shown, uri: this.uri(uri), schema: this.uri(schema) ?? '' };
  }

  private text(text: string): string {
    return this.folders.reduce((left, [start, shown]) => left.replace(start, shown), text).replaceAll(UPLOADS, '');
  }

  uri(uri: string | undefined): string | undefined {
    if (!uri?.startsWith('file:')) return uri && (uploadName(uri) ?? uri);
    return decoded(this.text(uri).replace(/^file:.*\//, ''));
  }
}
