/** Installs the package outside the checkout, from `npm pack` and from its git URL (the last commit), and uses it. */
import { strict as assert } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const SAMPLES = 'node_modules/xsltkit/samples';
const scratch = mkdtempSync(join(tmpdir(), 'xsltkit-install-'));

function run(cwd: string, program: string, ...args: string[]): string {
  const env = { ...process.env, XSLTKIT_CACHE_DIR: join(scratch, 'cache') };
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

function useCommands(folder: string): void {
  const command = (name: string, line: string) =>
    run(folder, join(folder, 'node_modules/.bin', name), ...line.split(' '));
  assert.match(command('xsltkit', '--help'), /^Usage: xsltkit/);
  assert.match(command('xsltkit', `builtin:feed-to-html ${SAMPLES}/rss.xml`), /The Tide Table<\/h1>/);
  assert.match(command('xsltkit-xsltproc', `${SAMPLES}/tides.xsl ${SAMPLES}/tides.xml`), /High water/);
  assert.equal(command('xsltkit', `query --css html --to xml ${SAMPLES}/page.html`).slice(0, 5), '<html');
  command('xsltkit', `builtin:minify ${SAMPLES}/*.xml --out-dir out --jobs 2`);
  assert.match(readFileSync(join(folder, 'out/atom.xml'), 'utf8'), /<feed/);
  assert.match(command('xsltkit', `${SAMPLES}/orders-by-currency.xsl ${SAMPLES}/orders.xml`), /name="Euro"/);
}

/** The consumer is compiled against the package's declarations, and then run. */
function useLibrary(folder: string): void {
  copyFileSync(new URL('consumer.ts.txt', import.meta.url), join(folder, 'consumer.ts'));
  const types = ['--types', 'node', '--typeRoots', join(PROJECT, 'node_modules/@types')];
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--skipLibCheck', ...types];
  run(folder, join(PROJECT, 'node_modules/.bin/tsc'), ...options, 'consumer.ts');
  assert.equal(run(folder, process.execPath, 'consumer.js'), 'library ok\nservice ok\n');
}

function check(name: string, specifier: string): void {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', specifier);
  useCommands(folder);
  useLibrary(folder);
  console.log(`${name}: the commands, the library, its types and the plugin work`);
}

try {
  run(PROJECT, 'npm', 'pack', '--pack-destination', scratch);
  check('pack', join(scratch, readdirSync(scratch).find((name) => name.endsWith('.tgz')) as string));
  check('git', `git+${pathToFileURL(PROJECT).href.replace(/\/$/, '')}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
