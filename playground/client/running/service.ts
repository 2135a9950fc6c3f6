import { noteOfFinding } from '../../../browser/workbench/findings.js';
import type { Note, Outcome, ResultDocument, TransformRequest } from '../../../browser/workbench/protocol.js';
import type { Finding } from '../../../engine/host.js';
import { routeUrl } from './urls.js';

/** What only a service can be asked for. */
export interface ServiceChoices {
  readonly engine?: string;
  readonly stylesheetName?: string;
}

export interface NamedStylesheet {
  readonly name: string;
  readonly parameters?: readonly { name: string; select?: string }[];
}

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The JSON form of POST /transform. */
function bodyOf(request: TransformRequest, { engine, stylesheetName }: ServiceChoices): object {
  const { source, stylesheet, from, compat, parameters: params } = request;
  const files = Object.fromEntries(request.files.flatMap((file) => ('text' in file ? [[file.name, file.text]] : [])));
  const chosen = stylesheetName === undefined ? { stylesheetFile: stylesheet.name } : { stylesheetName };
  const lists = [
    ['then', request.laterSteps],
    ['schema', request.schemas],
  ].filter(([, names]) => names?.length);
  return { sourceFile: source.name, ...chosen, ...Object.fromEntries(lists), files, params, from, compat, engine };
}

/** What a gateway before the service says need not be JSON, or the service's JSON. */
async function replyOf(response: Response) {
  const { ok, status, statusText } = response;
  const body = await response.json().catch(() => undefined);
  if (body && (ok || typeof body.detail === 'string')) return body;
  throw new Error(`something in its place answered ${`${status} ${statusText}`.trim()}`);
}

function documentOf({ result, base64, ...rest }: ResultDocument & { result: string; base64?: string }): ResultDocument {
  const bytes =
    base64 === undefined
      ? new TextEncoder().encode(result)
      : Uint8Array.from(atob(base64), (unit) => unit.charCodeAt(0));
  return { ...rest, text: result, bytes };
}

/** The service that sent this page. */
export class Service {
  private running = new AbortController();

  async stylesheets(): Promise<NamedStylesheet[]> {
    const { stylesheets, detail } = await replyOf(await fetch(routeUrl('stylesheets?subfolders=true')));
    if (stylesheets === undefined) throw new Error(detail);
    return stylesheets;
  }

  /** For a POSIX shell. The body is a quoted here-document of one line, so the shell expands nothing and sets no limit. */
  curlCommand(request: TransformRequest, choices: ServiceChoices): string {
    const token = document.body.dataset.service === 'token' ? ' -H "Authorization: Bearer $XSLTKIT_TOKEN"' : '';
    const command = `curl --fail-with-body -g ${shellWord(routeUrl('transform'))}${token} -H 'Content-Type: application/json'`;
    return `${command} --data-binary @- <<'END'\n${JSON.stringify(bodyOf(request, choices))}\nEND\n`;
  }

  /** Gives undefined if it was stopped or overtaken. The service ends a request when its client goes. */
  async transform(request: TransformRequest, choices: ServiceChoices): Promise<Outcome | undefined> {
    this.stop();
    const { signal } = this.running;
    try {
      const started = performance.now();
      const response = await fetch(routeUrl('transform'), {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ ...bodyOf(request, choices), envelope: true }),
        signal,
      });
      const { messages = [], documents = [], findings = [], ...body } = await replyOf(response);
      const milliseconds = performance.now() - started;
      const found: Note[] = findings.map((finding: Finding) => noteOfFinding(finding, request.source.name));
      const notes = [...found, ...messages];
      if (response.ok) return { documents: [body, ...documents].map(documentOf), notes, milliseconds };
      const failure: Note = { ...body, kind: 'error', text: body.detail };
      return {
        documents: [],
        notes: found.some(({ kind }) => kind === 'error') ? notes : [failure, ...notes],
        milliseconds,
      };
    } catch (error) {
      if (signal.aborted) return undefined;
      throw new Error(`the service gave no answer: ${(error as Error).message}`);
    }
  }

  stop(): void {
    this.running.abort();
    this.running = new AbortController();
  }
}
