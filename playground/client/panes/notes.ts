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

/** Lists errors, warnings and messages, and underlines their places. The first error also stands over the result. */
export function showNotes(notes: readonly Note[], files: Files): void {
  const error = notes.find(({ kind }) => kind === 'error');
  element('notes').replaceChildren(...notes.map((note) => itemOf(note, files)));
  element('failure').replaceChildren(...(error ? [itemOf(error, files)] : []));
  element('note-count').textContent = notes.length === 0 ? '' : `${notes.length}`;
  document.body.classList.toggle('failed', error !== undefined);
  for (const { name, editor } of files.all) {
    editor.underline(notes.filter(({ uri, line, kind }) => uri === name && line && kind !== 'message'));
  }
}
