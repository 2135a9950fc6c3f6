import type { Note } from '../../../browser/workbench/protocol.js';
import { element, make } from '../dom.js';
import type { Files } from './files.js';

function itemOf(note: Note, files: Files): HTMLElement {
  const file = files.named(note.uri);
  const item = make('li', { className: note.kind }, make('p', {}, note.text));
  if (note.hint) item.append(make('p', { className: 'hint' }, note.hint));
  if (note.uri === undefined || note.line === undefined) return item;
  const place = make('button', { type: 'button', className: 'place', disabled: !file }, `${note.uri}:${note.line}`);
  place.onclick = () => file && files.goTo(file, file.editor.offsetOf(note));
  item.prepend(place);
  return item;
}

/**
 * Lists errors, warnings and messages, and underlines their places. The first error also stands over the result,
 * and a phone shows the errors and warnings below the editors.
 */
export function showNotes(notes: readonly Note[], files: Files): void {
  const error = notes.find(({ kind }) => kind === 'error');
  element('notes').replaceChildren(...notes.map((note) => itemOf(note, files)));
  element('failure').replaceChildren(...(error ? [itemOf(error, files)] : []));
  const faults = notes.filter(({ kind }) => kind !== 'message');
  element('strip-notes').replaceChildren(...faults.map((note) => itemOf(note, files)));
  element('note-count').textContent = notes.length === 0 ? '' : `${notes.length}`;
  document.body.classList.toggle('failed', error !== undefined);
  for (const file of files.all) {
    const own = faults.filter(({ uri, line }) => uri === file.name && line);
    (own.length > 0 ? file.editor : file.made)?.underline(own);
  }
}
