/** Times a source that comes in tiny chunks, against what Node.js takes just to iterate over them. */
import { Readable } from 'node:stream';
import { now } from '#platform';
import { query } from '../../library/index.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';

const RECORD = '<i>0123456789abcd</i>';
const RECORDS = 1_000_000;

const options = commandLine('bench:chunks', 'chunks', '$0\n\nReads 21 MB from a stream of 21-byte chunks.').parseSync();
const source = Buffer.from(`<r>${RECORD.repeat(RECORDS)}</r>`);

function* chunks(): Generator<Buffer> {
  for (let at = 0; at < source.length; at += RECORD.length) yield source.subarray(at, at + RECORD.length);
}

async function time(work: () => Promise<void>): Promise<number> {
  const start = now();
  await work();
  return now() - start;
}

async function count(given: Buffer | Readable): Promise<void> {
  if ((await query(given, 'count(r/i)')) !== RECORDS) throw new Error('the count is wrong');
}

const report = new Report();
const whole = await time(() => count(source));
const peakOfWhole = process.resourceUsage().maxRSS;
const xsltkit = await time(() => count(Readable.from(chunks())));
const peak = process.resourceUsage().maxRSS;
const iterating = await time(async () => {
  for await (const _ of Readable.from(chunks()));
});
report.row({ group: 'chunks', name: '21 bytes', milliseconds: { whole, xsltkit, iterating } });
report.figure('time against iterating alone', xsltkit / iterating, { atMost: 1 });
report.figure('peak memory against one buffer', peak / peakOfWhole, { atMost: 2 });
report.finish(options.json);
