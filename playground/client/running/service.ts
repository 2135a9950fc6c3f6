import type { Note, Outcome, ResultDocument, TransformRequest } from '../../../browser/workbench/protocol.js';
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
  const others = request.files.filter(({ name }) => name !== source.name && name !== stylesheet.name);
  const files = others.length === 0 ? undefined : Object.fromEntries(others.map(({ name, text }) => [name, text]));
  const chosen = stylesheetName === undefined ? { stylesheet: stylesheet.text } : { stylesheetName };
  return { source: source.text, ...chosen, files, params, from, compat, engine };
}

/** The service that sent this page. */
export class Service {
  private running = new AbortController();

  async stylesheets(): Promise<NamedStylesheet[]> {
    const response = await fetch(routeUrl('stylesheets'));
    if (!response.ok) throw new Error((await response.json()).detail);
    return (await response.json()).stylesheets;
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
    const post = (envelope: boolean): Promise<Response> =>
      fetch(routeUrl('transform'), {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ ...bodyOf(request, choices), envelope }),
        signal,
      });
    try {
      const started = performance.now();
      const response = await post(true);
      const { messages = [], documents = [], ...body } = await response.json();
      const milliseconds = performance.now() - started;
      const names = new Map(Object.entries({ source: request.source.name, stylesheet: request.stylesheet.name }));
      const all: Note[] = response.ok ? messages : [{ ...body, kind: 'error', text: body.detail }, ...messages];
      const notes = all.map((note) => ({ ...note, uri: names.get(note.uri ?? '') ?? note.uri }));
      if (!response.ok) return { documents: [], notes, milliseconds };
      const results = [body, ...documents].map(
        ({ result, ...rest }): ResultDocument => ({ ...rest, text: result, bytes: new TextEncoder().encode(result) }),
      );
      // The envelope has only the text, and a download needs the bytes.
      if (!/^utf-?8$/i.test(body.encoding)) {
        results[0] = { ...results[0], bytes: new Uint8Array(await (await post(false)).arrayBuffer()) };
      }
      return { documents: results, notes, milliseconds };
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
