import { EditorView } from '@codemirror/view';
import type { Inputs, TransformRequest } from '../../browser/workbench/protocol.js';
import type { Sample } from '../sample.js';
import { copy, counted, debounced, element, toast } from './dom.js';
import { completeXslt } from './editing/complete-xslt.js';
import { parametersOf } from './editing/declarations.js';
import { completing } from './editing/editor.js';
import { INSTRUCTION_NAMES } from './editing/marks.js';
import { FilePane } from './panes/file-pane.js';
import { Files } from './panes/files.js';
import { Inspector } from './panes/inspector.js';
import { startLayout } from './panes/layout.js';
import { showNotes } from './panes/notes.js';
import { ParameterFields } from './panes/parameters.js';
import { XPathTab } from './panes/xpath.js';
import { acceptFiles } from './running/opening.js';
import { Runs } from './running/runs.js';
import { assetUrl } from './running/urls.js';
import { History } from './state/history.js';
import { fragmentOf } from './state/link.js';
import type { Workspace } from './state/workspace.js';

const PAUSE_AFTER_TYPING = 200;

let history: History | undefined;
/** Rises with each edit, so that an outcome can tell whether its places still hold. */
let revision = 0;
const runSoon = debounced(run, PAUSE_AFTER_TYPING);

const modules = () => stylesheets.files.map(({ editor }) => editor.view.state);
const sources = new FilePane('source', [], edited);
const stylesheets: FilePane = new FilePane(
  'stylesheet',
  [
    INSTRUCTION_NAMES,
    completing((context) =>
      completeXslt(context, {
        ...xpath.known,
        modules: modules(),
        fileNames: stylesheets.files.map(({ name }) => name),
      }),
    ),
    EditorView.updateListener.of(({ selectionSet, docChanged, state }) => {
      if (selectionSet && !docChanged) queueMicrotask(() => inspector.followCursor(state));
    }),
  ],
  edited,
);
const files = new Files(sources, stylesheets, edited);
const inspector = new Inspector(files);
const parameters = new ParameterFields(edited);
const xpath: XPathTab = new XPathTab(files, request, () => history?.save());
const runs = new Runs(run);
const compat = element<HTMLSelectElement>('compat');
const traces = element<HTMLInputElement>('traces');

function workspace(): Workspace {
  return {
    version: 1,
    sources: sources.contents,
    stylesheets: stylesheets.contents,
    from: files.from as Inputs['from'],
    compat: (compat.value || undefined) as Inputs['compat'],
    parameters: parameters.values,
    xpath: xpath.expression,
  };
}

function setWorkspace(given: Workspace): void {
  revision++;
  sources.load(given.sources);
  stylesheets.load(given.stylesheets);
  files.from = given.from;
  compat.value = given.compat ?? '';
  parameters.values = given.parameters;
  xpath.expression = given.xpath;
  inspector.outdate();
  run();
}

function request(): TransformRequest {
  const { sources, stylesheets, from, compat, parameters } = workspace();
  const files = [...sources, ...stylesheets];
  return { source: sources[0], stylesheet: stylesheets[0], files, from, compat, parameters, traces: traces.checked };
}

function edited(): void {
  revision++;
  history?.noteEdit();
  // An editor cannot be changed while it reports a change.
  queueMicrotask(() => inspector.outdate());
  runSoon();
}

function whyNoTrace(): string {
  if (runs.isOnService) return 'Run in the page to see where each part of the result comes from.';
  return traces.checked ? 'This run made too many nodes to trace.' : 'Tracing is off. Turn it on under Options.';
}

async function run(): Promise<void> {
  const started = revision;
  history?.save();
  parameters.declare(runs.named ? (runs.named.parameters ?? []) : parametersOf(modules()));
  xpath.evaluate();
  const outcome = await runs.run(request());
  if (outcome === undefined || started !== revision) return;
  const { documents, notes, trace } = outcome;
  showNotes(notes, files);
  if (documents.length > 0) inspector.result.show(documents, trace?.spans ?? []);
  inspector.show(trace, documents.length > 0 ? whyNoTrace() : 'This is the last result that worked.');
}

async function share(): Promise<void> {
  await copy(location.origin + location.pathname + (await fragmentOf(workspace())), 'A link with all your files');
}

function runOnShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || (event.key !== 'Enter' && event.key !== 's')) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.key === 's') share();
  else run();
}

async function start(): Promise<void> {
  startLayout();
  const samples: Sample[] = await (await fetch(assetUrl('samples.json'))).json();
  history = new History({ get: workspace, set: setWorkspace, distrust: () => runs.choose(false) }, samples);
  await history.start();
  compat.onchange = edited;
  traces.onchange = run;
  element('share').onclick = share;
  element('curl').onclick = () => copy(runs.service.curlCommand(request(), runs.choices), 'The curl command');
  window.addEventListener('keydown', runOnShortcut, { capture: true });
  acceptFiles((opened) => {
    const undo = history?.checkpoint();
    files.open(opened);
    toast(`Opened ${opened.length === 1 ? opened[0].name : counted(opened.length, 'file')}.`, undo);
  });
}

start().catch((error) =>
  showNotes([{ kind: 'error', text: `The playground could not start: ${error.message}` }], files),
);
