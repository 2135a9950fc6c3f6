import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { requireAgreement } from '../shared/agree.js';
import { timeCommand, weighCommand, XSLTKIT, XSLTPROC } from '../shared/command.js';
import { countForMegabytes, RECORDS, writeDocument } from '../shared/documents.js';
import { benchStylesheet } from '../shared/files.js';
import { type Context, settingsFor } from './context.js';

const STYLESHEET = benchStylesheet('records');

export function wholeFile(context: Context, size: number): void {
  const source = join(context.folder, 'large.xml');
  writeDocument(source, RECORDS, countForMegabytes(RECORDS, size));
  const [ourSettings, theirSettings] = [settingsFor(context, 'xsltkit'), settingsFor(context, 'xsltproc')];
  const ours = weighCommand([...XSLTKIT, STYLESHEET, source], ourSettings);
  const theirs = weighCommand([...XSLTPROC, STYLESHEET, source], theirSettings);
  requireAgreement(ourSettings.output, theirSettings.output);
  context.report.row({
    group: 'process',
    name: 'large',
    milliseconds: { xsltkit: ours.milliseconds, xsltproc: theirs.milliseconds },
    megabytes: { xsltkit: ours.megabytes, xsltproc: theirs.megabytes },
  });
  const name = `large (${size} MB)`;
  context.report.figure(`${name}: speed against xsltproc`, theirs.milliseconds / ours.milliseconds, { atLeast: 2 });
  context.report.figure(`${name}: peak memory against xsltproc`, ours.megabytes / theirs.megabytes, { atMost: 0.5 });
}

async function requireEntriesInOrder(file: string, count: number): Promise<void> {
  let next = 0;
  let rest = '';
  for await (const chunk of createReadStream(file, 'latin1')) {
    const pieces = `${rest}${chunk}`.split('</entry>');
    rest = pieces.pop() ?? '';
    for (const piece of pieces)
      if (!piece.includes(`key="r${next++}"`)) throw new Error(`entry ${next} is out of order`);
  }
  if (next !== count) throw new Error(`the result has ${next} entries of ${count}`);
}

export async function splitFile(context: Context, size: number): Promise<void> {
  const source = join(context.folder, 'split.xml');
  const [ours, theirs] = [settingsFor(context, 'xsltkit'), settingsFor(context, 'xsltproc')];
  const command = [...XSLTKIT, '--split', '/table/row', '--wrap', 'entries', STYLESHEET, source];
  // xsltproc cannot hold the real file, so it confirms the result of a short one.
  writeDocument(source, RECORDS, 1000);
  timeCommand(command, ours);
  timeCommand([...XSLTPROC, STYLESHEET, source], theirs);
  requireAgreement(ours.output, theirs.output);

  const count = countForMegabytes(RECORDS, size);
  writeDocument(source, RECORDS, count);
  const { milliseconds, megabytes } = weighCommand(command, ours);
  await requireEntriesInOrder(ours.output, count);
  context.report.row({
    group: 'process',
    name: 'split',
    milliseconds: { xsltkit: milliseconds },
    megabytes: { xsltkit: megabytes },
  });
  context.report.figure(`split (${size} MB): peak memory in MB`, megabytes, { atMost: 300 });
  context.report.figure(`split (${size} MB): MB a second`, (size * 1000) / milliseconds);
}
