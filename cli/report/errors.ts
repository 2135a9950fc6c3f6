import type { Message, TemplateFrame } from '../../engine/host.js';
import { type ErrorData, errorToData, XsltError } from '../../library/base/errors.js';
import type { Finding } from '../../library/validation/formats.js';
import { coloured } from './colour.js';
import { exitCodeOf } from './exit-codes.js';
import { asJson } from './json.js';
import { printable, shownPlace } from './places.js';
import { isClosedPipe, tell } from './streams.js';

const EXCERPT_WIDTH = 120;

let isJson = false;

/** From now on, errors, warnings and messages are in this format. */
export function useErrorFormat(format: unknown): void {
  isJson = format === 'json';
}

/** A line of a batch is prefixed with its source, unless it is JSON. */
export function formatMessageOf(source: string, message: Message): string {
  if (isJson) return messageLine(message, source);
  const [line, shown] = [formatMessage(message), printable(source)];
  return line.startsWith(shown) ? line : `${shown}: ${line}`;
}

function messageLine({ kind, text, uri, line, column }: Message, source?: string): string {
  return JSON.stringify({ severity: kind, message: text, ...asJson({ uri, line, column }), source });
}

/** Blanks that take as much of a terminal's line as the character does. */
function blankFor(character: string): string {
  if (character === '\t') return character;
  if (/[\p{Mn}\p{Cf}]/u.test(character)) return '';
  return /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{3fffd}]/u.test(character)
    ? '  '
    : ' ';
}

/** The line with a caret below it. Of a long line, only the part around the caret is shown. */
function excerptLines({ excerpt, line, column }: ErrorData | Finding, caretText = coloured('error', '^')): string[] {
  if (!excerpt || line === undefined) return [];
  const characters = [...excerpt];
  const caret = (column ?? 1) - 1;
  const start = Math.max(0, Math.min(caret - EXCERPT_WIDTH / 2, characters.length - EXCERPT_WIDTH));
  const shown = characters.slice(start, start + EXCERPT_WIDTH);
  if (start > 0) shown[0] = '…';
  if (start + EXCERPT_WIDTH < characters.length) shown.push('…');
  const text = printable(`  ${line} | ${shown.join('')}`);
  if (column === undefined) return [text];
  const indent = shown.slice(0, caret - start).map(blankFor);
  return [text, `  ${' '.repeat(String(line).length)} | ${indent.join('')}${caretText}`];
}

/** A recursion is shown once. */
function chainLines(templates: readonly TemplateFrame[]): string[] {
  const frames = templates.map((frame) => `  in ${frame.label} at ${shownPlace(frame) ?? `line ${frame.line}`}`);
  return frames.flatMap((frame, index) => {
    if (frames[index - 1] === frame) return [];
    return frames[index + 1] === frame ? `${frame} (repeatedly)` : frame;
  });
}

function headline(place: string | undefined, kind: 'error' | 'warning', text: string): string {
  return `${printable(place ?? 'xsltkit')}: ${coloured(kind)} ${printable(text)}`;
}

function messageOf({ message, standardCode = '' }: ErrorData): string {
  return message.includes(standardCode) ? message : `${message} (${standardCode})`;
}

/** `name` is what the document is called. It goes to standard output too, so it has no colours. */
export function formatFinding(finding: Finding, name: string): string {
  const { uri, line, column, severity, text, id, diagnostics = [] } = finding;
  const head = `${shownPlace({ uri: uri ?? name, line, column })}: ${severity}: ${text}${id ? ` [${id}]` : ''}`;
  return [printable(head), ...excerptLines(finding, '^'), ...diagnostics.map((each) => printable(`  ${each}`))].join(
    '\n',
  );
}

/** `source` is the document that was being transformed. It is named if the error lies elsewhere. */
export function formatError(error: ErrorData, source?: string): string {
  if (isJson) {
    const data = error instanceof XsltError ? errorToData(error) : error;
    return JSON.stringify({ severity: 'error', ...asJson(data), source });
  }
  if (error.findings !== undefined) {
    const name = error.uri ?? source ?? 'the source';
    const end = headline(shownPlace({ uri: name }), 'error', `the document is invalid [${error.code}]`);
    return [...error.findings.map((finding) => formatFinding(finding, name)), end].join('\n');
  }
  const place = shownPlace(error);
  const lines = [headline(place, 'error', `${messageOf(error)} [${error.code}]`), ...excerptLines(error)];
  lines.push(...chainLines(error.templates ?? []).map(printable));
  if (source !== undefined && !lines[0].includes(source)) lines.push(printable(`  while transforming ${source}`));
  if (error.hint) lines.push(`  ${coloured('hint')} ${printable(error.hint)}`);
  if (error.code === 'INTERNAL' && error.stack) lines.push(printable(error.stack));
  return lines.join('\n');
}

export function formatMessage(message: Message): string {
  if (isJson) return messageLine(message);
  if (message.kind === 'message') return message.text.replace(/\n$/, '');
  return headline(shownPlace(message), 'warning', message.text);
}

export function tellMessage(message: Message): void {
  if (message.text !== '') tell(formatMessage(message));
}

/** Prints an error and returns its exit code. A closed pipe is thrown on, since it ends the whole command. */
export function reportError(thrown: unknown, source?: string): number {
  if (isClosedPipe(thrown)) throw thrown;
  const error = thrown instanceof XsltError && thrown.code !== 'INTERNAL' ? thrown : errorToData(thrown);
  tell(formatError(error, source));
  return exitCodeOf(error);
}

/**
 * Works on each operand, carrying on past those that throw or resolve to a failing exit code. Resolves to the exit code
 * of the last that did.
 */
export async function forEachOperand(
  operands: readonly string[],
  work: (operand: string) => Promise<unknown>,
): Promise<number> {
  let exitCode = 0;
  for (const operand of operands) {
    try {
      const outcome = await work(operand);
      if (typeof outcome === 'number' && outcome !== 0) exitCode = outcome;
    } catch (error) {
      exitCode = reportError(error, operands.length > 1 ? operand : undefined);
    }
  }
  return exitCode;
}
