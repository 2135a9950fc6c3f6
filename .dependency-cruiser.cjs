// Between sibling folders, imports go one way. docs/architecture.md says what each folder is for.

/** By parent, from the top down: a folder may import those after it. Folders joined by `|` do not import each other. */
const ORDER = {
  '': 'cli proxy server playground library|browser engine platform',
  engine:
    'habits|tracing schematron xslt3 xpath3 xdm extensions compiler runtime core codegen|formats xml|output tree base',
  'engine/compiler': 'xslt xpath',
  'engine/compiler/xslt': 'declarations|units instructions',
  'engine/core': 'run calls|documents|numbering|results nodes values machine',
  'engine/formats': 'css|csv|dom|html|json',
  'engine/runtime': 'run calls|documents|indexes|numbering|results nodes values',
  'engine/xpath3': 'check|optimise expressions runtime syntax functions collations|regex|serialize json',
  'engine/xslt3': 'units declarations functions instructions link runtime read',
  'engine/xml': 'split xinclude|simd dtd',
  library: 'run validation stylesheets sources options backends loader cache remote files base',
  'library/backends': 'xslt3 saxon|xslt-processor|stored foreign',
  server: 'routes jobs request|runner pool|redis work settings base',
  proxy: 'command pages|sites http',
  playground: 'client workspace',
  cli: 'commands exec xsltproc|compare|batch transform|validate setup flags report',
};

/**
 * All that a host may import of the engine. A build keeps together whatever one file exports, so a part that some
 * runs or hosts go without is an entry of its own.
 */
const ENTRIES = [
  'host|schemas|documents|run|xslt1|presets|query|records',
  'xslt3/(program|query|units/all|link/stylesheet|runtime/(habits|helpers))',
  'schematron/(index|svrl)',
  'xslt3/(functions/signatures|read/vocabulary)',
  'core/documents/collections',
  'compiler/xslt/units/all|runtime/run/helpers',
  'habits/browser/preset',
  'formats/(css/selector|dom/(export|import|types)|html/(encoding|source)|json/(options|source|writer))',
  'xml/(held-document|stylesheet-instruction)',
  'tracing/(coverage|locator|spans|trace|tracer|xslt3/(probes|tracer))',
];

/** A folder that is not listed may import none of its siblings, nor they it. */
function oneWay(parent, order) {
  const prefix = parent === '' ? '^' : `^${parent}/`;
  const levels = order.split(' ');
  const rule = (from, below) => ({
    name: `one-way-in-${parent.replaceAll('/', '-') || 'the-root'}`,
    severity: 'error',
    from: { path: `${prefix}(${from})/` },
    to: { path: `${prefix}[^/]+/`, pathNot: `${prefix}(${['$1', ...below].join('|')})/`, dependencyTypesNot: ['core'] },
  });
  const unlisted = rule('[^/]+', []);
  unlisted.from.pathNot = `${prefix}(${levels.join('|')})/`;
  return [...levels.map((level, index) => rule(level, levels.slice(index + 1))), unlisted];
}

const never = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...Object.entries(ORDER).flatMap(([parent, order]) => oneWay(parent, order)),
    never('portable', { path: '^(engine|browser)/' }, { dependencyTypes: ['core'] }),
    never(
      'by-an-entry',
      { pathNot: '^engine/' },
      { path: '^engine/', pathNot: `^engine/(${ENTRIES.join('|')})\\.ts$` },
    ),
    never('entries-are-for-hosts', { path: '^engine/' }, { path: '^engine/[^/]+$' }),
    never(
      'two-compilers',
      { path: '^engine/(schematron|xslt3|xpath3|xdm)/' },
      { path: '^engine/(compiler|runtime|extensions)/' },
    ),
    never('resolvable', {}, { couldNotResolve: true, path: '^[.#]' }),
  ],
  options: { parser: 'swc', exclude: 'node_modules' },
};
