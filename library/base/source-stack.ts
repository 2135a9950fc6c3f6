import { readFileSync } from 'node:fs';
import type { SourceMapping } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { installedRoot } from './own-files.js';
import { quietly } from './system-error.js';

const FRAME = /^\s+at /;
/** The launcher gives the commands' core this name. The names of its functions are minified, and say nothing. */
const IN_COMMANDS = /^.*[ (]xsltkit-commands(:\d+:\d+)\)?$/;

const BESIDE_COMMANDS = /(?<=[ (])xsltkit-commands(?=\/)/;

function sourcePlace(file: string, line: number, column: number): string | undefined {
  const { SourceMap } = process.getBuiltinModule('node:module');
  const map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')));
  const { originalSource, originalLine, originalColumn } = map.findEntry(line - 1, column - 1) as SourceMapping;
  return `${resolve(dirname(file), originalSource)}:${originalLine + 1}:${originalColumn + 1}`;
}

function inSources(given: string, built: string): string {
  const frame = given
    .replace(BESIDE_COMMANDS, () => join(built, 'commands'))
    .replace(IN_COMMANDS, (_, position) => `    at ${join(built, 'commands', 'core.js')}${position}`);
  const start = frame.indexOf(built);
  const place = start < 0 ? null : /^(.+):(\d+):(\d+)(\)?)$/.exec(frame.slice(start));
  const source = place && quietly(() => sourcePlace(place[1], Number(place[2]), Number(place[3])));
  return source ? frame.slice(0, start) + source + place[4] : frame;
}

/**
 * The frames of a stack, with those in dist/ turned into places in our sources. The maps are read only now: Node's own
 * support for them is off by default, and would slow every start.
 */
export function sourceFrames(stack: string): string[] {
  const frames = stack.split('\n').filter((line) => FRAME.test(line));
  const root = installedRoot();
  return root === undefined ? frames : frames.map((frame) => inSources(frame, join(root, 'dist')));
}
