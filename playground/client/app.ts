import { EditorView } from '@codemirror/view';
import type { Inputs, TransformRequest } from '../../browser/workbench/protocol.js';
import { fragmentOf } from '../workspace/link.js';
import { modulesOf } from '../workspace/references.js';
import { requestOf } from '../workspace/request.js';
import { isEditable, type Workspace, withText } from '../workspace/workspace.js';
import { acceptFiles } from './disk/opening.js';
import { offerSaving } from './disk/saving.js';
import { copy, counted, debounced, element, toast } from './dom.js';
import { completeXslt } from './editing/complete-xslt.js';
import { parametersOf } from './editing/declarations.js';
import { INSTRUCTION_NAMES } from './editing/marks.js';
import { completing } from './editing/typing.js';
import { offerFileDialog } from './panes/file-dialog.js';
import { FilePane } from './panes/file-pane.js';
import { Files } from './panes/files.js';
import { Inspector } from './panes/inspector.js';
import { startLayout } from './panes/layout.js';
import { showNotes } from './panes/notes.js';
import { ParameterFields } from './panes/parameters.js';
import { Workspaces } from './panes/workspaces.js';
import { XPathTab } from './panes/xpath.js';
import { Runs } from './running/runs.js';
import { assetUrl } from './running/urls.js';
import { type Change, Session } from './state/session.js';

const PAUSE_AFTER_TYPING = 200;

let session: Session;
let workspaces: Workspaces;
/** The workspace as the panes show it. */
let drawn: Workspace | undefined;
/** Rises with each change that needs a new run, so that an outcome can tell whether its places still hold. */
let revision = 0;
const runSoon = debounced(run, PAUSE_AFTER_TYPING);

const set = (settings: Partial<Workspace>): void => session.edit({ ...session.workspace, ...settings });
const setText = (name: string, text: string): void => session.edit(withText(session.workspace, name, text));
const request = (): TransformRequest => requestOf(session.workspace, traces.checked);

function modules() {
  const { stylesheets: chain, files: all } = session.workspace;
  return [...new Set(chain.flatMap((main) => modulesOf(main, all)))].flatMap(
    (name) => files.named(name)?.editor.view.state ?? [],
  );
}

const followsCursor = EditorView.updateListener.of(({ selectionSet, docChanged, state }) => {
  if (selectionSet && !docChanged) queueMicrotask(() => inspector.followCursor(state));
});
const completion = completing((context) => {
  const fileNames = stylesheets.files.map(({ name }) => name);
  return completeXslt(context, { ...xpath.known, modules: [...new Set([...modules(), context.state])], fileNames });
});
const stylesheets: FilePane = new FilePane('stylesheet', [INSTRUCTION_NAMES, completion, followsCursor], setText);
const files = new Files([new FilePane('source', followsCursor, setText), stylesheets]);
const inspector = new Inspector(files);
const parameters = new ParameterFields((values) => set({ parameters: values }));
const xpath: XPathTab = new XPathTab(files, request, (expression) => set({ xpath: expression }));
const runs = new Runs(runSoon);
const [from, compat] = ['from', 'compat'].map((id) => element<HTMLSelectElement>(id));
const traces = element<HTMLInputElement>('traces');

const RUN_DEPENDS_ON = ['files', 'source', 'stylesheets', 'schemas', 'from', 'compat', 'parameters'] as const;

function draw(change: Change): void {
  const { workspace } = session;
  const isOther = change !== 'edit';
  const isSameRun = !isOther && RUN_DEPENDS_ON.every((key) => workspace[key] === drawn?.[key]);
  drawn = workspace;
  workspaces.draw();
  xpath.expression = workspace.xpath;
  if (isSameRun) return;
  revision++;
  files.draw(workspace, isOther);
  from.value = workspace.from;
  compat.value = workspace.compat ?? '';
  inspector.outdate();
  if (isOther) {
    runs.reset(change === 'link');
    inspector.result.show([], []);
    showNotes([], files);
    run();
  } else runSoon();
}

function whyNoTrace(): string {
  if (runs.isOnService) return 'Run in the page to see where each part of the result comes from.';
  return traces.checked ? 'This run made too many nodes to trace.' : 'Tracing is off. Turn it on under Options.';
}

async function run(): Promise<void> {
  const started = revision;
  const { workspace } = session;
  inspector.outdate();
  parameters.draw(runs.named ? (runs.named.parameters ?? []) : parametersOf(modules()), workspace.parameters);
  xpath.evaluate();
  const outcome = await runs.run(request());
  if (outcome === undefined || started !== revision) return;
  const { documents, notes, trace, isStopped } = outcome;
  showNotes(notes, files);
  if (documents.length > 0 || isStopped) inspector.result.show(documents, trace?.spans ?? []);
  const last = inspector.result.isEmpty ? '' : 'This is the last result that worked.';
  inspector.show(trace, documents.length > 0 ? whyNoTrace() : last);
}

async function share(): Promise<void> {
  const { workspace } = session;
  const left = workspace.files.filter((file) => !isEditable(file)).length;
  const what = left === 0 ? 'all your files' : `your files, but for ${counted(left, 'file')} of no text,`;
  try {
    await copy(location.origin + location.pathname + (await fragmentOf(workspace)), `A link with ${what}`);
  } catch (error) {
    toast(`No link was made: ${(error as Error).message}.`, {
      label: 'Save as zip',
      run: () => element('save').click(),
    });
  }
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
  const examples: Workspace[] = await (await fetch(assetUrl('samples.json'))).json();
  session = new Session(examples, { onChange: draw, onSave: () => workspaces.draw() });
  workspaces = new Workspaces(session, files);
  await session.start();
  from.onchange = () => set({ from: from.value as Inputs['from'] });
  compat.onchange = () => set({ compat: (compat.value || undefined) as Inputs['compat'] });
  traces.onchange = run;
  element('share').onclick = share;
  element('curl').onclick = () => copy(runs.service.curlCommand(request(), runs.choices), 'The curl command');
  window.addEventListener('keydown', runOnShortcut, { capture: true });
  offerFileDialog(session, files);
  acceptFiles(session, files);
  offerSaving(() => session.workspace);
  document.body.inert = false;
}

start().catch((error) =>
  showNotes([{ kind: 'error', text: `The playground could not start: ${error.message}` }], files),
);
