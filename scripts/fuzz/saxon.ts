import { execFileSync, spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync, readSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { COMMANDS } from '../../bench/peers/contender.js';
import { scratchFolder } from '../../bench/shared/files.js';
import type { Files } from './engine.js';

/** One JVM serves every trial. It is spoken to through FIFOs, since a trial cannot wait for a promise. */
let peer: { folder: string; requests: number; replies: number } | undefined;
let trials = 0;

function start(): NonNullable<typeof peer> {
  const folder = scratchFolder();
  const [requests, replies] = ['requests', 'replies'].map((name) => join(folder, name));
  execFileSync('mkfifo', [requests, replies]);
  const ends = [openSync(requests, 'r+'), openSync(replies, 'r+')];
  const [program, ...parameters] = COMMANDS.saxon;
  const child = spawn(program, parameters, { stdio: [ends[0], ends[1], 'inherit'] });
  child.unref();
  process.on('exit', () => child.kill());
  const opened = { folder, requests: openSync(requests, 'w'), replies: openSync(replies, 'r') };
  for (const end of ends) closeSync(end);
  return opened;
}

/** What Saxon-HE makes of style.xsl and source.xml. */
export function saxon(files: Files): string {
  peer ??= start();
  const { folder, requests, replies } = peer;
  // The contender keeps what it has compiled by its path.
  const paths = [`${++trials}.xsl`, 'source.xml', 'result.xml'].map((name) => join(folder, name));
  writeFileSync(paths[0], files['style.xsl']);
  writeFileSync(paths[1], files['source.xml']);
  writeSync(requests, `transform\t${paths.join('\t')}\n`);
  let reply = '';
  for (const buffer = Buffer.alloc(4096); !reply.endsWith('\n'); ) {
    const length = readSync(replies, buffer);
    if (length === 0) throw new Error('Saxon-HE is not running: is SAXON_HOME the folder of its jar?');
    reply += buffer.toString('utf8', 0, length);
  }
  if (!reply.startsWith('ok')) throw new Error(reply);
  return readFileSync(paths[2], 'utf8');
}
