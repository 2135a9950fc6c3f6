import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { requireAgreement } from '../shared/agree.js';
import { timeCommand, XSLTKIT } from '../shared/command.js';
import { RECORDS, writeDocument } from '../shared/documents.js';
import { benchStylesheet } from '../shared/files.js';
import { type Context, settingsFor } from './context.js';

const STYLESHEET = benchStylesheet('records');
const SHELL_LOOP = 'cd "$2" && for file in *.xml; do xsltproc --nonet -o "$3/$file" "$1" "$file" || exit; done';

export function batch(context: Context, count: number): void {
  const [inputs, ours, theirs] = ['in', 'xsltkit', 'xsltproc'].map((name) => join(context.folder, name));
  for (const folder of [inputs, theirs]) mkdirSync(folder);
  for (let index = 0; index < count; index++) writeDocument(join(inputs, `${index}.xml`), RECORDS, 5 + (index % 11));
  const settings = settingsFor(context, 'batch');
  const milliseconds = {
    xsltkit: timeCommand([...XSLTKIT, STYLESHEET, join(inputs, '*.xml'), '--out-dir', ours], settings),
    'shell loop': timeCommand(['sh', '-c', SHELL_LOOP, 'sh', STYLESHEET, inputs, theirs], settings),
  };
  for (const file of readdirSync(inputs)) requireAgreement(join(ours, file), join(theirs, file));
  context.report.row({ group: 'process', name: 'batch', milliseconds });
  const ratio = milliseconds.xsltkit / milliseconds['shell loop'];
  context.report.figure(`batch (${count} files): time against a shell loop over xsltproc`, ratio, { atMost: 0.2 });
}
