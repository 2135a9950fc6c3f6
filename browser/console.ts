import { type Message, type Place, XsltError } from '../engine/host.js';

/** The excerpt is cut to this many characters on each side of the place. */
const CONTEXT = 60;

function located(text: string, { uri, line, column }: Place): string {
  const place = [uri, line, column].filter(Boolean).join(':');
  return `xsltkit: ${place && `${place}: `}${text}`;
}

function describe(error: XsltError): string {
  const { message, code, excerpt, column = 1, hint, templates = [] } = error;
  const start = Math.max(0, column - 1 - CONTEXT);
  const lines = [located(`${message} [${code}]`, error)];
  if (excerpt) {
    const shown = [...excerpt.replaceAll('\t', ' ')].slice(start, column + CONTEXT).join('');
    lines.push(shown, '^'.padStart(column - start));
  }
  if (hint) lines.push(`hint: ${hint}`);
  return [...lines, ...templates.map(({ label }) => `in ${label}`)].join('\n  ');
}

/** The format is fixed, so that a `%` in a stylesheet's text is no directive to the console. */
export function showError(error: unknown): void {
  if (error instanceof XsltError) console.error('%s', describe(error));
  else if (error instanceof EvalError) console.error(`xsltkit: ${error.message}`);
  else console.error('xsltkit:', error);
}

export function showMessage(message: Message): void {
  console[message.kind === 'warning' ? 'warn' : 'log']('%s', located(message.text, message));
}
