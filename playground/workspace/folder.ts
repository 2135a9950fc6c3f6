/** A workspace as the files of a folder, and back. */
import type { RawFile } from '../../browser/workbench/protocol.js';
import { checkedWorkspace } from './format.js';
import { formatOfName, MANIFEST } from './names.js';
import { workspaceOfFiles } from './opening.js';
import { paneOf, type Workspace, type WorkspaceFile } from './workspace.js';

const MOST_FILES = 5000;
const MOST_MEGABYTES = 50;
const MOST_MEGABYTES_IN_A_FILE = 20;

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

export const isSame = (left: Uint8Array, right: Uint8Array): boolean =>
  left.length === right.length && left.every((byte, index) => byte === right[index]);

/** What a folder holds for the sake of other programs, such as `.git` or `.env`. A link must not give it away. */
export const isHidden = (name: string): boolean => /(?:^|\/)(?:\.|(?:node_modules|__MACOSX)(?:\/|$))/.test(name);

/** Gives a function to call before each file is read, which throws when there is too much. */
export function sizeGuard(): (name: string, size: number) => void {
  let [count, total] = [0, 0];
  return (name, size) => {
    total += size;
    const excess =
      (size > MOST_MEGABYTES_IN_A_FILE * 2 ** 20 && `${name} is over ${MOST_MEGABYTES_IN_A_FILE} MB`) ||
      (total > MOST_MEGABYTES * 2 ** 20 && `With ${name}, the files are over ${MOST_MEGABYTES} MB`) ||
      (++count > MOST_FILES && `With ${name}, there are over ${MOST_FILES} files`);
    if (excess) throw new Error(`${excess}. Use the xsltkit command for so much.`);
  };
}

/** `decoded` is its text, if it has one. */
export function openedFile({ name, bytes }: RawFile, decoded: string | undefined): WorkspaceFile {
  if (decoded === undefined || decoded.includes('\0')) return { name, pane: 'source', bytes };
  const text = decoded.replace(/\r\n?/g, '\n');
  const crlf = decoded.includes('\r\n') || undefined;
  return { name, pane: paneOf(name, text), text, bytes: isSame(bytes, utf8(text)) ? undefined : bytes, crlf };
}

/** An edited file is in UTF-8, and says so if it would otherwise name another encoding. */
function bytesOf({ name, text = '', bytes, crlf }: WorkspaceFile): Uint8Array {
  if (bytes !== undefined) return bytes;
  const lines = crlf ? text.replaceAll('\n', '\r\n') : text;
  const isMislabelled = formatOfName(name) === 'html' && /<meta[^>]*charset\s*=\s*["']?(?!["']|utf-?8)/i.test(text);
  const relabelled = lines.replace(/^(<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i, '$1UTF-8');
  return utf8(isMislabelled ? `\uFEFF${relabelled}` : relabelled);
}

export function folderOf({ files, removed: _, ...settings }: Workspace): RawFile[] {
  const manifest = { ...settings, files: files.map(({ name, pane }) => ({ name, pane })) };
  return [
    ...files.map((file) => ({ name: file.name, bytes: bytesOf(file) })),
    { name: MANIFEST, bytes: utf8(`${JSON.stringify(manifest, null, 2)}\n`) },
  ];
}

/** The folder may have changed since its manifest was written, so the files that are there decide. */
export function workspaceOfFolder(name: string, all: readonly WorkspaceFile[]): Workspace {
  const manifest = all.find((file) => file.name === MANIFEST);
  const found = all.filter((file) => file !== manifest).sort((left, right) => (left.name < right.name ? -1 : 1));
  if (found.length === 0) throw new Error(`${name} has no files.`);
  if (manifest === undefined) return workspaceOfFiles(name, found);
  try {
    const settings = JSON.parse(manifest.text ?? '');
    const listed = new Map<string, WorkspaceFile>(settings.files?.map((file: WorkspaceFile) => [file.name, file]));
    const order = [...new Set([...listed.keys(), ...found.map((file) => file.name)])];
    const files = found
      .map((file) => ({ ...file, pane: listed.get(file.name)?.pane ?? file.pane }))
      .sort((left, right) => order.indexOf(left.name) - order.indexOf(right.name));
    return checkedWorkspace({ ...workspaceOfFiles(name, found), ...settings, files });
  } catch (error) {
    throw new Error(`${MANIFEST} cannot be read: ${(error as Error).message}. Mend it or remove it.`);
  }
}
