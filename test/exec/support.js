import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { DROP_IN, lacks, workspace, XSLTKIT } from '../cli/helpers.js';
import { listing, makeFolder } from '../library/cache/folder.js';

export const hasNoShell = lacks('sh');

const LOG_START = `require('node:fs').appendFileSync(__dirname + '/started', process.pid + ' ' + process.argv[1] + '\\n');`;

export function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A folder in which shell scripts run under `exec`, with a record of the Node.js processes that they start. */
export function build(files) {
  const folder = workspace(files);
  const tools = makeFolder({
    'log.cjs': LOG_START,
    xsltproc: `#!/bin/sh\nexec ${DROP_IN.map((word) => `'${word}'`).join(' ')} "$@"\n`,
  });
  chmodSync(tools('xsltproc'), 0o755);
  const temporary = makeFolder();
  const env = { NODE_OPTIONS: `--require "${tools('log.cjs')}"`, TMPDIR: temporary(), STARTED: tools('started') };
  const started = (name) =>
    (existsSync(env.STARTED) ? readFileSync(env.STARTED, 'utf8').split('\n') : [])
      .filter((line) => line.endsWith(name))
      .map((line) => Number.parseInt(line, 10));
  const start = (script, options) =>
    folder.start(['exec', '--', 'sh', '-c', script], {
      command: XSLTKIT,
      ...options,
      env: { ...env, ...options?.env },
    });
  return {
    ...folder,
    start,
    run: (script, options) => start(script, options).ended,
    /** The same script, where each call is a process. */
    runOrdinarily: (script, options) =>
      folder.run(['-c', script], {
        command: ['sh'],
        ...options,
        env: { PATH: `${tools()}:${process.env.PATH}`, XSLTPROC: tools('xsltproc') },
      }),
    engines: () => started('exec-engine.cjs'),
    ordinaryCalls: () => started('xsltkit-xsltproc.cjs').length,
    leftovers: () => [...listing(temporary()), ...started('exec-engine.cjs').filter(isRunning)],
  };
}
