import type { Finding } from '../../engine/host.js';
import type { Note } from './protocol.js';

/** `source` is the name of the file that was checked. */
export function noteOfFinding({ severity, id, text, diagnostics, uri, line, column }: Finding, source: string): Note {
  const kind = severity === 'info' ? 'message' : severity;
  const hint = diagnostics?.join(' ');
  return { kind, text: id === undefined ? text : `${id}: ${text}`, hint, uri: uri ?? source, line, column };
}
