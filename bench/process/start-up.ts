import { join } from 'node:path';
import { requireAgreement } from '../shared/agree.js';
import { timeCommand, XSLTKIT, XSLTPROC } from '../shared/command.js';
import { RECORDS, writeDocument } from '../shared/documents.js';
import { benchStylesheet } from '../shared/files.js';
import { type Context, medianTimes, settingsFor } from './context.js';

/** Runners for xsltkit with an empty cache folder, for xsltkit once it has filled one, and for xsltproc. */
function checkedRunners(
  context: Context,
  files: string[],
  flags: string[] = [],
): Record<string, (round: number) => number> {
  const [ours, theirs] = [settingsFor(context, 'xsltkit'), settingsFor(context, 'xsltproc')];
  const runners = {
    'first run': (round: number) =>
      timeCommand([...XSLTKIT, ...flags, ...files], settingsFor(context, `first-${round}`)),
    'later run': () => timeCommand([...XSLTKIT, ...flags, ...files], ours),
    xsltproc: () => timeCommand([...XSLTPROC, ...files], theirs),
  };
  runners.xsltproc();
  for (let run = 0; run < 2; run++) {
    runners['later run']();
    requireAgreement(ours.output, theirs.output);
  }
  return runners;
}

export function smallTransform(context: Context, rounds: number): void {
  const source = join(context.folder, 'small.xml');
  writeDocument(source, RECORDS, 10);
  const milliseconds = medianTimes(rounds, {
    ...checkedRunners(context, [benchStylesheet('table'), source]),
    'node -e 0': () => timeCommand([process.execPath, '-e', '0'], settingsFor(context, 'node')),
  });
  context.report.row({ group: 'process', name: 'small', milliseconds });
  for (const run of ['first run', 'later run']) {
    const ratio = milliseconds[run] / milliseconds['node -e 0'];
    context.report.figure(`small, ${run}: time against node -e 0`, ratio, { atMost: 1.45 });
  }
  context.report.figure('small, later run: time against xsltproc', milliseconds['later run'] / milliseconds.xsltproc);
}

export function docbook(context: Context, rounds: number, stylesheet: string, document: string): void {
  const flags = ['--compat', 'libxslt'];
  const compiled = settingsFor(context, 'precompiled');
  timeCommand([...XSLTKIT, 'compile', ...flags, stylesheet], compiled);
  const milliseconds = medianTimes(rounds, {
    ...checkedRunners(context, [stylesheet, document], flags),
    precompiled: () => timeCommand([...XSLTKIT, ...flags, stylesheet, document], compiled),
  });
  requireAgreement(compiled.output, settingsFor(context, 'xsltproc').output);
  context.report.row({ group: 'process', name: 'docbook', milliseconds });
  for (const [run, atMost] of Object.entries({ 'first run': 1.5, 'later run': 0.75, precompiled: 0.75 })) {
    const ratio = milliseconds[run] / milliseconds.xsltproc;
    context.report.figure(`docbook, ${run}: time against xsltproc`, ratio, { atMost });
  }
}
