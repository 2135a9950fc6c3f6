import type { Sample } from '../sample.js';
import { Editor } from './editor.js';
import { element, type Note, Output } from './output.js';
import { curlCommand, parametersOf, type TransformRequest } from './request.js';

const PAUSE_AFTER_TYPING = 400;

/** Without any credentials that the address bar holds, which `fetch` would refuse. */
const urlOf = (route: string): string => new URL(route, location.origin + location.pathname).href;

let timer: number | undefined;
let isRunning = false;
let isWanted = false;

function runSoon(): void {
  window.clearTimeout(timer);
  timer = window.setTimeout(run, PAUSE_AFTER_TYPING);
}

const source = new Editor(element('source'), 'Source', runSoon);
const stylesheet = new Editor(element('stylesheet'), 'Stylesheet', runSoon);
const parameters = new Editor(element('parameters'), 'Parameters', runSoon, 'name=value');
const format = element<HTMLSelectElement>('from');
const output = new Output(new Map(Object.entries({ source, stylesheet })));

function currentRequest(): TransformRequest {
  return {
    source: source.text,
    stylesheet: stylesheet.text,
    params: parametersOf(parameters.text),
    from: format.value,
  };
}

async function transform(): Promise<void> {
  const started = performance.now();
  const response = await fetch(urlOf('transform'), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ ...currentRequest(), envelope: true }),
  });
  const { messages = [], ...body } = await response.json();
  if (!response.ok) {
    const error: Note = { ...body, kind: 'error', text: [body.detail, body.hint].filter(Boolean).join('\n') };
    return output.show(`${response.status} ${body.code}`, [error, ...messages]);
  }
  const written = body.documents.map(({ href }: { href: string }) => ({ kind: 'message', text: `Also wrote ${href}` }));
  output.show(`${body.mediaType} · ${Math.round(performance.now() - started)} ms`, [...messages, ...written], body);
}

/** One request at a time: a stylesheet that loops while it is being typed must not take every thread. */
async function run(): Promise<void> {
  window.clearTimeout(timer);
  isWanted = true;
  if (isRunning) return;
  isRunning = true;
  while (isWanted) {
    isWanted = false;
    element('status').textContent = 'Transforming…';
    await transform().catch((error) => output.show('No answer', [{ kind: 'error', text: String(error) }]));
  }
  isRunning = false;
}

function load(sample: Sample): void {
  format.value = sample.from ?? 'xml';
  source.setFormat(format.value);
  source.text = sample.source;
  stylesheet.text = sample.stylesheet;
  parameters.text = sample.parameters ?? '';
  run();
}

async function copy(needsToken: boolean): Promise<void> {
  const command = curlCommand(urlOf('transform'), currentRequest(), needsToken);
  const button = element('copy');
  try {
    await navigator.clipboard.writeText(command);
    button.textContent = 'Copied';
    window.setTimeout(() => Object.assign(button, { textContent: 'Copy as curl' }), 1500);
  } catch {
    // A page that came over plain HTTP from another machine has no clipboard.
    const dialog = element<HTMLDialogElement>('command');
    const area = Object.assign(dialog.querySelector('textarea') as HTMLTextAreaElement, { value: command });
    dialog.showModal();
    area.select();
  }
}

function runOnShortcut(event: KeyboardEvent): void {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  run();
}

async function start(): Promise<void> {
  const get = async (route: string) => (await fetch(urlOf(route))).json();
  const [samples, { security }] = await Promise.all([get('playground/samples.json'), get('openapi.json')]);
  const chooser = element<HTMLSelectElement>('sample');
  chooser.append(...samples.map(({ title }: Sample) => new Option(title)));
  chooser.onchange = () => load(samples[chooser.selectedIndex]);
  element('copy').onclick = () => copy(security.length > 0);
  load(samples[0]);
}

stylesheet.setFormat('xml');
format.onchange = () => {
  source.setFormat(format.value);
  run();
};
element('run').onclick = run;
window.addEventListener('keydown', runOnShortcut, { capture: true });
start().catch((error) => output.show('No answer', [{ kind: 'error', text: String(error) }]));
