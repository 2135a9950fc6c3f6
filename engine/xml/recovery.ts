import type { WarningCause } from '../base/errors.js';
import type { Resource } from '../base/resource.js';
import type { XmlEnvironment } from './habits.js';
import type { Located } from './place.js';

/** The faults that the parser warns of and reads past. By the specifications there are none. */
export interface Recovery {
  /** Breaches of Namespaces in XML. A bad declaration is dropped, and an undeclared prefix is part of the local name. */
  readonly namespaces?: boolean;
  /** An external entity that cannot be had is left out, and a missing parameter entity counts as empty. */
  readonly missingEntities?: boolean;
  /** No space after `<!DOCTYPE`, a `>` before its subset, and a zero byte after the root element, which ends the file. */
  readonly punctuation?: boolean;
  /** An XInclude of a file that is not well-formed takes its fallback. */
  readonly malformedIncludes?: boolean;
  /** UTF-8 that is declared as an 8-bit encoding is read as declared. This one alone stops the warning. */
  readonly mislabelledUtf8?: boolean;
  /** Another way to read a file whose encoding or declaration was refused, if there is one. */
  reread?(resource: Resource): Resource | undefined;
}

export type Fault = Exclude<keyof Recovery, 'reread'>;

const MOST_WARNINGS = 20;

/** Reports each thing once, and only so many: finding a place takes a pass over the file. */
export function warnOnce(
  warned: Set<string>,
  environment: XmlEnvironment,
  text: string,
  where: Located,
  cause?: WarningCause,
): void {
  if (warned.size > MOST_WARNINGS || warned.has(text)) return;
  warned.add(text);
  const { uri, line, column } = where.place();
  const rest = warned.size > MOST_WARNINGS ? ' (no more warnings are given for this document)' : '';
  environment.report({ kind: 'warning', text: text + rest, uri, line, column, cause });
}
