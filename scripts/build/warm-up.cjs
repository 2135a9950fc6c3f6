// Runs the commands on the samples, and saves the code that V8 compiled for them. See commands.ts.
const { spawnSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { setFlagsFromString } = require('node:v8');
const launcher = require('../../dist/launch.cjs');

const [scratch] = process.argv.slice(2);
process.env.XSLTKIT_CACHE_DIR = join(scratch, 'cache');

/** Another process compiles this one first, so that here it is read from the cache on disk. */
const STORED = ['builtin:feed-to-html', 'samples/atom.xml', '--compat', 'libxslt'];

const WORK = [
  ['samples/tides.xsl', 'samples/tides.xml', '--param', 'above', '4', '--stringparam', 'unused', 'text'],
  ['builtin:feed-to-html', 'samples/rss.xml', '-o', join(scratch, 'feed.html')],
  ['builtin:junit-to-html', 'samples/junit.xml'],
  ['builtin:xml-to-csv', 'samples/orders.xml'],
  ['builtin:pretty-print', 'samples/atom.xml', '--indent'],
  STORED,
  ['scripts/build/warm-up/style.xsl', 'scripts/build/warm-up/source.xml', '--xinclude', '--nonet'],
];

const LATER_WORK = [
  ['samples/orders-by-currency.xsl', 'samples/orders.xml', '-o', join(scratch, 'summary.xml')],
  ['scripts/build/warm-up/later.xsl', 'scripts/build/warm-up/source.xml'],
];

async function warmUp() {
  spawnSync(process.execPath, ['bin/xsltkit.cjs', ...STORED]);
  const { runXsltkit, runXsltproc } = launcher.load();
  // A cache marks the functions that became machine code here, and each run would compile those at their first call.
  setFlagsFromString('--no-sparkplug');
  for (const work of WORK) {
    if ((await runXsltkit(work)) !== 0) throw new Error(`xsltkit ${work.join(' ')} failed`);
  }
  await runXsltproc(WORK[0]);
  await runXsltproc(WORK.at(-1));
  setFlagsFromString('--sparkplug');
  writeFileSync(join('dist', launcher.cacheName), launcher.script.createCachedData());

  // XSLT 3.0 comes last, so that the core's cache holds nothing that only it needs.
  setFlagsFromString('--no-sparkplug');
  for (const work of LATER_WORK) {
    if ((await runXsltkit(work)) !== 0) throw new Error(`xsltkit ${work.join(' ')} failed`);
  }
  setFlagsFromString('--sparkplug');
  for (const [name, script] of launcher.largeScripts) {
    writeFileSync(join('dist', `${name}-${launcher.cacheName}`), script.createCachedData());
  }
}

warmUp();
