import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { projectFile } from '../shared/files.js';
import { median } from '../shared/statistics.js';

/** SAXON_HOME is the folder of Saxon-HE's jar. */
const SAXON_HOME = process.env.SAXON_HOME ?? '.';
export const SAXON_JARS = [join(SAXON_HOME, '*'), join(SAXON_HOME, 'lib/*')].join(delimiter);

export const COMMANDS = {
  xsltkit: [process.execPath, ...process.execArgv, projectFile('bench/peers/xsltkit.ts')],
  // Debian's python3-lxml belongs to the system's interpreter, which need not be the first on PATH.
  libxslt: [process.env.PYTHON ?? '/usr/bin/python3', projectFile('bench/peers/libxslt.py')],
  saxon: ['java', '-Xss16m', '-cp', SAXON_JARS, projectFile('bench/peers/Saxon.java')],
  xsltc: ['java', '-Xss16m', projectFile('bench/peers/Xsltc.java')],
};

export type ContenderName = keyof typeof COMMANDS;

const ROUNDS = 5;

/**
 * A processor in a process of its own, which lasts for all cases. It answers each line of tab-separated fields with
 * one line, `ok TEXT` or `error TEXT`:
 * - `version`
 * - `prepare STYLESHEET SOURCE RESULT` compiles, reads the source's bytes and writes one result to a file
 * - `transform STYLESHEET SOURCE RESULT NAME=VALUE...` (XSLT 3.0 alone) writes all the results of one run; SOURCE may be
 *   `#` and the name of an initial template
 * - `rules SCHEMA SOURCE RESULT` (xsltkit alone) is `prepare` for Schematron, and its result is SVRL
 * - `parse SOURCE` (libxslt alone) makes parsing the whole task
 * - `repeat MILLISECONDS` repeats the task for that long, at least once, and answers the mean time of one run
 */
export class Contender {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly replies: AsyncIterator<string>;

  constructor(readonly name: ContenderName) {
    const [command, ...parameters] = COMMANDS[name];
    this.child = spawn(command, parameters, { stdio: ['pipe', 'pipe', 'inherit'] });
    this.replies = createInterface(this.child.stdout)[Symbol.asyncIterator]();
    // Either failure also ends the replies, which `ask` reports.
    this.child.on('error', () => {});
    this.child.stdin.on('error', () => {});
  }

  async ask(...fields: string[]): Promise<string> {
    if (fields.some((field) => /[\t\r\n]/.test(field))) throw new Error('a path may not hold a tab or a line end');
    this.child.stdin.write(`${fields.join('\t')}\n`);
    const { value, done } = await this.replies.next();
    if (done)
      throw new Error(`${this.name} is not running: is ${COMMANDS[this.name][0]} installed with what it needs?`);
    if (!value.startsWith('ok')) throw new Error(`${this.name}: ${value}`);
    return value.slice('ok '.length);
  }

  async repeat(seconds: number): Promise<number> {
    return Number(await this.ask('repeat', `${seconds * 1000}`));
  }

  close(): void {
    this.child.stdin.end();
  }
}

/**
 * Times the prepared task of each contender: the median, in milliseconds, of five rounds' means. They take turns, so
 * that a busy moment of the machine costs them all alike.
 */
export async function timeInTurns(contenders: Contender[], seconds: number): Promise<Record<string, number>> {
  const means = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, contender] of contenders.entries()) means[index].push(await contender.repeat(seconds / ROUNDS));
  }
  return Object.fromEntries(contenders.map(({ name }, index) => [name, median(means[index])]));
}
