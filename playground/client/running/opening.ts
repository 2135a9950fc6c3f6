import type { TextFile } from '../../../browser/workbench/protocol.js';
import { element, toast } from '../dom.js';
import { Engine } from './engine.js';

const MOST_MEGABYTES = 20;

const engine = new Engine();

/** All of them or none: a file that cannot be read is named, and nothing changes. */
async function read(files: readonly File[]): Promise<TextFile[]> {
  const opened: TextFile[] = [];
  for (const file of files) {
    const { name, size } = file;
    if (size > MOST_MEGABYTES * 1024 * 1024)
      throw new Error(`${name} is over ${MOST_MEGABYTES} MB. Use the xsltkit command for it.`);
    const bytes = await file
      .arrayBuffer()
      .catch(() => Promise.reject(new Error(`${name} cannot be read. Is it a folder?`)));
    const text = await engine.ask('decode', { name, bytes: new Uint8Array(bytes) });
    if (text === undefined) return [];
    if (typeof text !== 'string')
      throw new Error(`${name}:${text.line ?? 1}: ${[text.text, text.hint].filter(Boolean).join('; ')}`);
    opened.push({ name, text: text.replace(/\r\n?/g, '\n') });
  }
  return opened;
}

/** Takes files from the Open button, and those that are dropped anywhere on the page. */
export function acceptFiles(onOpen: (files: TextFile[]) => void): void {
  const take = (files: FileList | null | undefined): void =>
    void read([...(files ?? [])]).then(
      (opened) => opened.length > 0 && onOpen(opened),
      (error) => toast(error.message),
    );
  const input = element<HTMLInputElement>('open-input');
  element('open').onclick = () => input.click();
  input.onchange = () => {
    take(input.files);
    input.value = '';
  };
  const cover = element('drop');
  for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // An editor would paste the file's text.
      event.preventDefault();
      event.stopPropagation();
      cover.hidden = type === 'drop' || (type === 'dragleave' && event.target === cover);
      if (type === 'drop') take(event.dataTransfer.files);
    };
    window.addEventListener(type, listener, { capture: true });
  }
}
