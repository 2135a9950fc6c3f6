import { openedFile, workspaceOfFolder } from '../../workspace/folder.js';
import { isMarkupName } from '../../workspace/names.js';
import { areOtherWork, withOpened } from '../../workspace/opening.js';
import { counted, element, toast } from '../dom.js';
import type { Files } from '../panes/files.js';
import { Engine } from '../running/engine.js';
import type { Session } from '../state/session.js';
import { chosenFiles, chosenFolder, dropped, type Picked } from './reading.js';

const engine = new Engine();

/** A folder becomes a workspace. Loose files join the one that is shown, unless that is an example or other work. */
async function open({ folder, files: raw }: Picked, session: Session, panes: Files): Promise<void> {
  const texts = await engine.ask('decode', raw);
  if (texts === undefined || (raw.length === 0 && folder === undefined)) return;
  const files = texts.map((text, index) => openedFile(raw[index], typeof text === 'string' ? text : undefined));
  const [fault] = texts.flatMap((note, index) => {
    const { name } = raw[index];
    if (typeof note === 'string' || !isMarkupName(name)) return [];
    return `${name}:${note.line ?? 1}: ${[note.text, note.hint].filter(Boolean).join('; ')}`;
  });
  if (folder !== undefined) {
    if (!(await session.create(workspaceOfFolder(folder, files)))) return;
    const count = counted(session.workspace.files.length, 'file');
    return toast(`Opened ${folder}, with ${count}.${fault ? ` This one cannot be edited: ${fault}` : ''}`);
  }
  if (fault !== undefined) throw new Error(fault);
  const before = session.isExample || areOtherWork(session.workspace, files) ? undefined : session.workspace;
  const [workspace, opened] = withOpened(before, files);
  if (before !== undefined) session.edit(workspace);
  else if (!(await session.create(workspace))) return;
  if (opened.length === 1) panes.select(opened[0].name);
  const replaced = workspace.removed.length - (before?.removed.length ?? 0);
  const kept =
    replaced === 0
      ? ''
      : ` The ${replaced === 1 ? 'version it replaces is' : 'versions they replace are'} under Removed files.`;
  toast(`Opened ${opened.length === 1 ? opened[0].name : counted(opened.length, 'file')}.${kept}`);
}

/** Takes what is chosen with the buttons, and what is dropped anywhere on the page. */
export function acceptFiles(session: Session, panes: Files): void {
  let last = Promise.resolve();
  const take = (picking: Promise<Picked>): void => {
    const reading = picking.catch((error) => toast(error.message));
    last = last
      .then(() => reading)
      .then((picked) => picked && open(picked, session, panes))
      .catch((error) => toast(error.message));
  };
  for (const [id, read] of [
    ['open', chosenFiles],
    ['open-folder', chosenFolder],
  ] as const) {
    const input = element<HTMLInputElement>(`${id}-input`);
    for (const button of document.querySelectorAll<HTMLElement>(`[data-does=${id}]`))
      button.onclick = () => input.click();
    input.onchange = () => {
      element<HTMLDialogElement>('workspaces').close();
      take(read([...(input.files ?? [])]));
      input.value = '';
    };
  }
  const cover = element('drop');
  for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // An editor would paste the file's text.
      event.preventDefault();
      event.stopPropagation();
      cover.hidden = type === 'drop' || (type === 'dragleave' && event.target === cover);
      if (type === 'drop') take(dropped(event.dataTransfer));
    };
    window.addEventListener(type, listener, { capture: true });
  }
}
