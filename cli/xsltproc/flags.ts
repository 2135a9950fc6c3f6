import { delimiter } from 'node:path';
import { type Flag, single, text, toggle, type Values } from '../flags/flag.js';
import * as shared from '../flags/groups.js';

/** xsltproc ignores a number that is not above zero, or is no number. */
function lenient(given: unknown): number | undefined {
  const value = Number.parseInt(String(given), 10);
  return value > 0 ? value : undefined;
}

const { param, stringparam } = shared.PARAMETER_FLAGS;
const { html, encoding, xinclude, novalid, nodtdattr } = shared.INPUT_FLAGS;
const { functions, xincludestyle } = shared.ENGINE_FLAGS;
const { maxdepth, ...LIMIT_FLAGS } = shared.LIMIT_FLAGS;

export const FLAGS = {
  version: toggle('Show the version', { alias: 'V' }),
  output: single('FILE', text, 'Write to this file; DIR/ places the files that the stylesheet writes', { alias: 'o' }),
  param,
  stringparam: { ...stringparam, describe: 'A text parameter' },
  html: { ...html, describe: 'The sources are HTML' } as Flag<'html'>,
  encoding,
  xinclude,
  xincludestyle,
  novalid,
  nodtdattr,
  ...shared.WRITE_FLAGS,
  ...shared.RESOURCE_FLAGS,
  catalogs: toggle('Also use the catalogs in SGML_CATALOG_FILES'),
  ...shared.TIMING_FLAGS,
  repeat: {
    describe: 'Run the transformation 20 times, or 100 if given twice',
    takes: [],
    read: (_, earlier) => (earlier === undefined ? 20 : 100),
  } as Flag<number>,
  debug: toggle('Print the tree of the result in its place'),
  dumpextensions: toggle('List the extension functions and elements'),
  'seed-rand': single('N', lenient, 'Make math:random() repeatable'),
  maxdepth: single('N', lenient, maxdepth.describe),
  maxparserdepth: single('N', lenient, 'The same as --max-element-depth'),
  huge: toggle("Lift the parser's limits"),
  verbose: toggle('Name each file that is read and each step', { alias: 'v' }),
  maxvars: single('N', lenient, 'Ignored: variables are not counted'),
  nodict: toggle('Ignored'),
  functions,
  ...LIMIT_FLAGS,
  help: toggle('Show this help'),
};

export type XsltprocFlags = Values<typeof FLAGS> & Pick<shared.SharedFlags, 'from'>;

/** The flags of xsltkit that mean the same. */
export function translate({ html: _, ...flags }: XsltprocFlags): shared.SharedFlags {
  const lifted = flags.huge ? Number.POSITIVE_INFINITY : undefined;
  const sgmlCatalogs = flags.catalogs ? (process.env.SGML_CATALOG_FILES ?? '').split(delimiter).filter(Boolean) : [];
  return {
    ...flags,
    engine: 'native',
    compat: 'libxslt',
    from: flags.from ?? 'xml',
    catalog: [...(flags.catalog ?? []), ...sgmlCatalogs],
    timing: flags.timing ?? flags.verbose,
    'load-trace': flags['load-trace'] ?? flags.verbose,
    'max-element-depth': flags['max-element-depth'] ?? flags.maxparserdepth ?? lifted,
    'max-attributes': flags['max-attributes'] ?? lifted,
    'max-entity-expansion': flags['max-entity-expansion'] ?? lifted,
    'max-input': flags['max-input'] ?? lifted,
  };
}

export function usage(): string {
  const lines = Object.entries<Flag>(FLAGS).map(([name, { alias, takes, describe }]) => {
    const other = alias === undefined ? '' : `${alias.length === 1 ? '-' : '--'}${alias}, `;
    return `  ${[`${other}--${name}`, ...takes].join(' ').padEnd(28)} ${describe}`;
  });
  return `Usage: xsltkit-xsltproc [options] stylesheet file [file ...]\n\n${lines.join('\n')}\n`;
}
