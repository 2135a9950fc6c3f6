import { fstatSync } from 'node:fs';
import { quietly } from '../../library/base/system-error.js';

const STYLES = { error: '1;31', warning: '1;33', hint: '1;36' };

let isAllowed = false;

/** xsltproc has no colours, so its stand-in does not call this. */
export function allowColour(): void {
  isAllowed = true;
}

/** node:tty is slow to load, and a pipe or a file needs no asking. */
export function isTerminal(descriptor: number): boolean {
  const isDevice = quietly(() => fstatSync(descriptor).isCharacterDevice()) ?? false;
  return isDevice && process.getBuiltinModule('node:tty').isatty(descriptor);
}

/** For standard error. See no-color.org for NO_COLOR. */
export function coloured(kind: keyof typeof STYLES, text = `${kind}:`): string {
  const { NO_COLOR, TERM } = process.env;
  return isAllowed && !NO_COLOR && TERM !== 'dumb' && isTerminal(2) ? `\x1b[${STYLES[kind]}m${text}\x1b[0m` : text;
}
