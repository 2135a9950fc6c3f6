import { folderOf, isSame } from '../../workspace/folder.js';
import { baseOf, MANIFEST } from '../../workspace/names.js';
import type { Workspace } from '../../workspace/workspace.js';
import { zipped } from '../../workspace/zip.js';
import { counted, download, element, toast } from '../dom.js';

declare global {
  interface Window {
    showDirectoryPicker?(options: { mode: 'readwrite' }): Promise<FileSystemDirectoryHandle>;
  }
}

const MOST_NAMED = 10;

async function handleOf(top: FileSystemDirectoryHandle, name: string, create: boolean): Promise<FileSystemFileHandle> {
  let folder = top;
  for (const step of name.split('/').slice(0, -1)) folder = await folder.getDirectoryHandle(step, { create });
  return folder.getFileHandle(baseOf(name), { create });
}

async function bytesIn(top: FileSystemDirectoryHandle, name: string): Promise<Uint8Array | undefined> {
  try {
    return new Uint8Array(await (await (await handleOf(top, name, false)).getFile()).arrayBuffer());
  } catch (error) {
    if ((error as Error).name === 'NotFoundError') return undefined;
    throw new Error(`${name}: ${(error as Error).message}`);
  }
}

/** It writes only the files that differ, asks before it overwrites one, and deletes none. */
async function saveTo(top: FileSystemDirectoryHandle, workspace: Workspace): Promise<void> {
  const all = await Promise.all(
    folderOf(workspace).map(async (file) => ({ ...file, old: await bytesIn(top, file.name) })),
  );
  const changed = all.filter(({ bytes, old }) => old === undefined || !isSame(bytes, old));
  const lost = changed.filter(({ name, old }) => old !== undefined && name !== MANIFEST).map(({ name }) => name);
  const question = `Overwrite ${counted(lost.length, 'file')} in ${top.name}?\n\n${lost.slice(0, MOST_NAMED).join('\n')}`;
  if (lost.length > 0 && !confirm(question)) return;
  for (const { name, bytes } of changed) {
    const stream = await (await handleOf(top, name, true)).createWritable();
    await stream.write(bytes as BufferSource);
    await stream.close();
  }
  toast(`The files are saved in ${top.name}.`);
}

/** Every browser can save a zip. Only some can write to a folder. */
export function offerSaving(current: () => Workspace): void {
  for (const button of document.querySelectorAll<HTMLElement>('[data-does=save]')) {
    button.onclick = () => download(`${current().name.replace(/\.xslt?$/i, '')}.zip`, zipped(folderOf(current())));
  }
  const toFolder = element('save-folder');
  toFolder.hidden = window.showDirectoryPicker === undefined;
  toFolder.onclick = () => {
    element<HTMLDialogElement>('workspaces').close();
    window
      .showDirectoryPicker?.({ mode: 'readwrite' })
      .then((top) => saveTo(top, current()))
      .catch((error) => error.name === 'AbortError' || toast(`Not all files were saved: ${error.message}`));
  };
}
