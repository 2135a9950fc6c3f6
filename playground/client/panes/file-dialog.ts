/** The controls that add, rename and remove a file. */
import { formatOfName, freeName, MANIFEST, safeName } from '../../workspace/names.js';
import {
  fileNamed,
  mainOf,
  type PaneId,
  type WorkspaceFile,
  withFile,
  withMain,
  withoutFile,
  withRenamed,
  withRestored,
  XSLT_NAMESPACE,
} from '../../workspace/workspace.js';
import { element, toast } from '../dom.js';
import type { Session } from '../state/session.js';
import type { Files } from './files.js';

const NEW_FILES = {
  source: { name: 'data.xml', text: '<data>\n  \n</data>\n' },
  stylesheet: {
    name: 'module.xsl',
    text: `<xsl:stylesheet version="1.0" xmlns:xsl="${XSLT_NAMESPACE}">\n  \n</xsl:stylesheet>\n`,
  },
};

function remove(name: string, session: Session, files: Files): void {
  const before = session.workspace;
  const after = withoutFile(before, name);
  session.edit(after);
  const run = (): void => {
    const { workspace } = session;
    const { source, stylesheets, schemas, from, removed } = before;
    const waiting = workspace.removed.find((file) => file === after.removed[0]);
    if (workspace.files === after.files) {
      session.edit({ ...workspace, files: before.files, source, stylesheets, schemas, from, removed });
    } else if (waiting !== undefined) session.edit(withRestored(workspace, waiting));
    files.select(name)?.editor.view.focus();
  };
  toast(`${name} is now under Removed files.`, { label: 'Undo', run });
}

/** Without `old`, the dialog is for a new file. */
function ask(session: Session, files: Files, pane: PaneId, old?: string): void {
  const dialog = element<HTMLDialogElement>('file-dialog');
  const [field, isMain] = ['file-name', 'file-main'].map((id) => element<HTMLInputElement>(id));
  const isTaken = (name: string): boolean =>
    name !== old && (name === MANIFEST || !!fileNamed(session.workspace, name));
  element('file-title').textContent = old === undefined ? 'Add a file' : 'This file';
  element('file-role').textContent = `Use it as the main ${pane}`;
  field.value = old ?? freeName(NEW_FILES[pane].name, isTaken);
  field.setCustomValidity('');
  field.oninput = () => {
    const name = field.value.trim();
    const fault = name !== safeName(name) && 'Give a name such as common.xsl or lib/common.xsl.';
    field.setCustomValidity(fault || (isTaken(name) ? 'Another file has this name.' : ''));
  };
  isMain.checked = isMain.disabled = mainOf(session.workspace, pane) === old;
  element('file-remove').hidden = old === undefined;
  element('file-remove').onclick = () => {
    dialog.close();
    remove(old as string, session, files);
  };
  element('file-cancel').onclick = () => dialog.close();
  element('file-form').onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    const name = freeName(field.value.trim(), isTaken);
    const file: WorkspaceFile = { name, pane, text: formatOfName(name) === 'json' ? '{}\n' : NEW_FILES[pane].text };
    const { workspace } = session;
    const isThere = old !== undefined && fileNamed(workspace, old) !== undefined;
    const named = isThere ? withRenamed(workspace, old, name) : withFile(workspace, file);
    session.edit(isMain.checked ? withMain(named, file) : named);
    files.select(name)?.editor.view.focus();
  };
  dialog.showModal();
  field.setSelectionRange(0, field.value.includes('.') ? field.value.lastIndexOf('.') : field.value.length);
}

export function offerFileDialog(session: Session, files: Files): void {
  for (const pane of files.panes) {
    element(`${pane.id}-add`).onclick = () => ask(session, files, pane.id);
    element(`${pane.id}-edit`).onclick = () => ask(session, files, pane.id, pane.shown.name);
  }
}
