import type { Environment } from '../environment.js';
import { type ErrorCode, XsltError } from '../errors.js';
import { placeOf } from '../tree/location.js';
import type { StyleElement } from './element.js';

export interface Detail {
  readonly hint?: string;
  /** The attribute that is at fault, and the offset in its value. */
  readonly attribute?: string;
  readonly offset?: number;
}

/** Collects a stylesheet's static errors, so that reading can go on and find them all. */
export class Problems {
  readonly errors: XsltError[] = [];

  private readonly isLenient: boolean;
  private warn: Environment['report'] | undefined;

  constructor(environment: Environment) {
    this.isLenient = environment.habits.lenientStylesheets;
    this.warn = (message) => environment.report(message);
  }

  /** Everything has been checked, so a template that is read again has nothing new to report. */
  close(): void {
    this.warn = undefined;
  }

  add(element: StyleElement, error: XsltError, { attribute, offset = 0 }: Detail = {}): void {
    if (error.line === undefined) {
      Object.assign(
        error,
        placeOf(element.tree, element.node, attribute === undefined ? undefined : { attribute, offset }),
      );
    }
    this.errors.push(error);
  }

  report(element: StyleElement, code: ErrorCode, message: string, detail: Detail = {}): void {
    this.add(element, new XsltError(code, message, { hint: detail.hint }), detail);
  }

  invalid(element: StyleElement, message: string, detail?: Detail): void {
    this.report(element, 'STYLESHEET_INVALID', message, detail);
  }

  /** An error that libxslt lets pass. */
  questionable(element: StyleElement, message: string, detail?: Detail): void {
    if (!element.forwards && !this.isLenient) this.invalid(element, message, detail);
  }

  /** A fault that cannot change the result: it is only worth a warning. */
  ignored(element: StyleElement, fault: string): void {
    if (element.forwards || this.isLenient) return;
    const text = `${fault}, so it is ignored`;
    const { uri, line, column } = placeOf(element.tree, element.node);
    this.warn?.({ kind: 'warning', text, uri, line, column });
  }
}
