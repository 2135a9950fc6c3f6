/** The controls that add, rename and remove a file. */
import { formatOfName, freeName, isSchemaName, MANIFEST, safeName } from '../../workspace/names.js';
import {
  fileNamed,
  isUsed,
  mainOf,
  type PaneId,
  type WorkspaceFile,
  withFile,
  withMain,
  withoutFile,
  withRenamed,
  withRestored,
  withUse,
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

const NEW_RULES = `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3">
  <pattern>
    <rule context="/*">
      <assert test="*">The document is empty.</assert>
    </rule>
  </pattern>
</schema>
`;

function textOfNew(name: string, pane: PaneId): string {
  if (/\.sch$/i.test(name)) return NEW_RULES;
  return formatOfName(name) === 'json' ? '{}\n' : NEW_FILES[pane].text;
}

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
  const [field, isMain, uses] = ['file-name', 'file-main', 'file-used'].map((id) => element<HTMLInputElement>(id));
  const isTaken = (name: string): boolean =>
    name !== old && (name === MANIFEST || !!fileNamed(session.workspace, name));
  element('file-title').textContent = old === undefined ? 'Add a file' : 'This file';
  element('file-role').textContent = `Use it as the main ${pane}`;
  field.value = old ?? freeName(NEW_FILES[pane].name, isTaken);
  field.setCustomValidity('');
  element('file-purpose').textContent =
    pane === 'source' ? 'Check the source against it' : 'Run it as a further step, on the result';
  uses.checked = old !== undefined && isUsed(session.workspace, { name: old, pane });
  const offerUse = (): void => {
    const isFit = pane === 'stylesheet' || uses.checked || isSchemaName(field.value.trim());
    element('file-use').hidden = isMain.checked || !isFit;
  };
  isMain.onchange = offerUse;
  field.oninput = () => {
    offerUse();
    const name = field.value.trim();
    const fault = name !== safeName(name) && 'Give a name such as common.xsl or lib/common.xsl.';
    field.setCustomValidity(fault || (isTaken(name) ? 'Another file has this name.' : ''));
  };
  isMain.checked = isMain.disabled = mainOf(session.workspace, pane) === old;
  offerUse();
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
    const file: WorkspaceFile = { name, pane, text: textOfNew(name, pane) };
    const { workspace } = session;
    const isThere = old !== undefined && fileNamed(workspace, old) !== undefined;
    const named = isThere ? withRenamed(workspace, old, name) : withFile(workspace, file);
    session.edit(isMain.checked ? withMain(named, file) : withUse(named, file, uses.checked));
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
