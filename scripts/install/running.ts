/** The installed package, run in each way that Node code is. The programs are in consumer/. */
import { strict as assert } from 'node:assert';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { CHECKOUT, Project } from './project.js';

const SAMPLES = 'node_modules/xsltkit/samples';
const ALL_WORKS = 'saxon-js works\n';

export async function useCommands(user: Project): Promise<void> {
  const command = (name: string, line: string): Promise<string> => user.run(user.program(name), ...line.split(' '));
  assert.match(await command('xsltkit', '--help'), /^Usage: xsltkit/);
  assert.match(await command('xsltkit', `builtin:feed-to-html ${SAMPLES}/rss.xml`), /The Tide Table<\/h1>/);
  assert.match(await command('xsltkit-xsltproc', `${SAMPLES}/tides.xsl ${SAMPLES}/tides.xml`), /High water/);
  assert.match(await command('xsltkit', `query --css html --to xml ${SAMPLES}/page.html`), /^<html/);
  await command('xsltkit', `builtin:minify ${SAMPLES}/*.xml --out-dir out --jobs 2`);
  assert.match(readFileSync(user.path('out/atom.xml'), 'utf8'), /<feed/);
  assert.match(await command('xsltkit', `${SAMPLES}/orders-by-currency.xsl ${SAMPLES}/orders.xml`), /name="Euro"/);
}

export async function useBothForms(user: Project): Promise<void> {
  assert.equal(await user.node('library.mjs'), ALL_WORKS);
  assert.equal(await user.node('--no-experimental-require-module', 'library.cjs'), ALL_WORKS);
  await user.node('both-forms.mjs');
}

/** The bundle's new home has a package.json and a stylesheets folder, which must not be taken for ours. */
export async function useBundle(user: Project, format: 'cjs' | 'esm'): Promise<void> {
  const home = Project.create(`${format}-bundle`);
  mkdirSync(home.path('stylesheets'));
  const bundles = ['cjs', 'mjs'].map((from) => [`library.${from}`, `from-${from}.${format === 'esm' ? 'mjs' : 'cjs'}`]);
  for (const [entry, bundle] of bundles) {
    const options = { bundle: true, platform: 'node', format, minify: entry.endsWith('cjs') } as const;
    const { warnings } = await build({ ...options, entryPoints: [user.path(entry)], outfile: home.path(bundle) });
    assert.deepEqual(warnings, []);
    assert.match(await home.node(bundle), /^NOT_FOUND .* need saxon-js.*npm install saxon-js/);
  }
  mkdirSync(home.path('node_modules'));
  symlinkSync(user.path('node_modules/saxon-js'), home.path('node_modules/saxon-js'));
  assert.equal(await home.node(bundles[0][1]), ALL_WORKS);
}

/** Both entries load where there is no DOM, as in a server's rendering pass, and a bundler keeps the polyfill. */
export async function useBrowserBuild(user: Project): Promise<void> {
  const loading = `
    const names = [(await import('xsltkit/browser')).XSLTProcessor.name, require('xsltkit/browser').XSLTProcessor.name];
    await import('xsltkit/polyfill');
    console.log(...names, XSLTProcessor.name, require('node:path').basename(require.resolve('xsltkit/polyfill')));`;
  assert.equal(await user.node('-e', `(async () => {${loading}})()`), `${'XSLTProcessor '.repeat(3)}polyfill.js\n`);
  for (const contents of ["import 'xsltkit/polyfill';", "export * from 'xsltkit/browser';"]) {
    const stdin = { contents, resolveDir: user.folder };
    const { outputFiles, warnings } = await build({ stdin, bundle: true, platform: 'browser', write: false });
    assert.deepEqual(warnings, []);
    assert.match(outputFiles[0].text, /transformToFragment/);
  }
}

/** The frame below the planted fault must name the very line of our sources that called it. */
function checkStack(printed: string): void {
  assert.match(printed, /\[INTERNAL\]/);
  const [, file, line] =
    /fault\.cjs.*\n +at .*node_modules\/xsltkit\/(.+\.ts):(\d+)/.exec(printed) ?? assert.fail(printed);
  assert.match(readFileSync(join(CHECKOUT, file), 'utf8').split('\n')[Number(line) - 1], /runInThisContext/);
}

export async function useStacks(user: Project): Promise<void> {
  checkStack(await user.node('fault.cjs'));
  checkStack(await user.node('--enable-source-maps', 'fault.cjs'));
  const outfile = user.path('bundled/fault.cjs');
  await build({ entryPoints: [user.path('fault.cjs')], outfile, bundle: true, platform: 'node', sourcemap: true });
  checkStack(await user.node('--enable-source-maps', outfile));
  for (const command of ['xsltkit', 'xsltkit-xsltproc']) {
    const args = ['--require', './fault.cjs', user.program(command), `${SAMPLES}/tides.xsl`, `${SAMPLES}/tides.xml`];
    checkStack(await user.node(...args).catch(String));
  }
}
