import { EXCESSES, type Excess } from '../../scripts/service/excesses.js';
import { startService } from '../../scripts/service/processes.js';
import { peakMegabytes } from '../shared/memory.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';

const flags = commandLine(
  'bench:limits',
  'limits',
  'Sends input past each limit to a new service with the default flags: the time of the refusal, and the peak memory.',
).parseSync();

async function measure(report: Report, { name, says, status, request }: Excess): Promise<void> {
  const init = request();
  const service = await startService(['--workers', '2']);
  try {
    const start = performance.now();
    const response = await fetch(`${service.url}/transform`, init);
    const text = await response.text();
    const milliseconds = { xsltkit: performance.now() - start };
    if (response.status !== status || !text.includes(says)) throw new Error(`${response.status} ${text.slice(0, 300)}`);
    report.row({ group: 'limits', name, milliseconds, megabytes: { xsltkit: peakMegabytes(service.pid) } }, says);
  } finally {
    await service.stop('SIGKILL');
  }
}

const report = new Report();
for (const excess of EXCESSES.filter(({ name }) => new RegExp(flags.only).test(name))) {
  await report.attempt(excess.name, () => measure(report, excess));
}
const { rows } = report.results;
report.figure('slowest refusal, ms', Math.max(...rows.map((row) => row.milliseconds.xsltkit)), { atMost: 2000 });
report.figure('highest peak, MB', Math.max(...rows.map((row) => row.megabytes?.xsltkit ?? 0)), { atMost: 500 });
report.finish(flags.json);
