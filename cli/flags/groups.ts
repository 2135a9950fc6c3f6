/** The flags that several commands share. */
import { existsSync } from 'node:fs';
import { delimiter } from 'node:path';
import { isNCName, LIMITS } from '../../engine/host.js';
import { givenPath } from '../../library/files/uris.js';
import * as read from '../../server/settings/readers.js';
import { showBytes } from '../../server/settings/units.js';
import { assignment, type Flag, grouped, repeated, single, text, toggle, type Values } from './flag.js';

export type GivenParameter = readonly [name: string, value: string | { xpath: string }];

function parameter(name: string, value: GivenParameter[1]): GivenParameter[] {
  const parts = name.startsWith('{') ? [name.slice(name.indexOf('}') + 1)] : name.split(':', 3);
  if (parts.length > 2 || !parts.every(isNCName)) throw new Error(`${JSON.stringify(name)} is not a parameter name`);
  return [[name, value]];
}

/** Spaces separate folders as well, as in xsltproc, so each part is tried both whole and split. */
function folders(given: string): string[] {
  return [...new Set(given.split(delimiter).flatMap((part) => [part, ...part.split(/\s+/)]))].filter(Boolean);
}

/** A catalog is read only when it is needed, so a misspelt name would go unnoticed. */
function catalog(given: string): string[] {
  if (existsSync(givenPath(given))) return [given];
  throw new Error(`cannot read ${given}: no such file`);
}

export const PARAMETER_FLAGS = grouped('Parameters:', {
  p: repeated('NAME=VALUE', (given) => parameter(...assignment(given)), 'A text parameter', { into: 'param' }),
  stringparam: repeated('NAME VALUE', parameter, 'The same, as xsltproc spells it', { into: 'param' }),
  param: repeated('NAME XPATH', (name, xpath) => parameter(name, { xpath }), 'A parameter that is an XPath expression'),
});

export const ENGINE_FLAGS = grouped('Engine:', {
  engine: single(
    'NAME',
    read.choice('auto', 'native', 'saxon', 'xslt-processor'),
    'auto, native, saxon or xslt-processor; auto goes by the version that the stylesheet says',
  ),
  'xslt-version': single(
    'VERSION',
    read.choice('1.0', '3.0'),
    "1.0 or 3.0: which of the native engine's compilers runs",
  ),
  package: repeated('FILE', (given) => [text(given)], 'A library package for xsl:use-package; repeatable'),
  compat: single(
    'NAME',
    read.choice('libxslt', 'browser'),
    'libxslt or browser: give the results of xsltproc and PHP, or of Chromium',
  ),
  strict: toggle('Refuse a stylesheet with any fault, even one that other processors tolerate'),
  functions: repeated('MODULE', (given) => [text(given)], 'A JavaScript module of extension functions; repeatable'),
  xincludestyle: toggle('Process XInclude in the stylesheet'),
});

export const WARNING_FLAGS = grouped('Result:', {
  'fail-on-warning': toggle('Make the first warning an error'),
  'error-format': single(
    'FORMAT',
    read.choice('text', 'json'),
    'text, or json for an object on each line of standard error',
  ),
});

export const SCHEMA_FLAGS = grouped('Schemas:', {
  schema: repeated(
    'FILE',
    (given) => [text(given)],
    'An XML Schema, RELAX NG grammar or Schematron file to check against; repeatable',
  ),
  phase: single('NAME', text, 'The phase of the Schematron rules, or #ALL'),
  'max-findings': single('N', read.count, 'How many findings to list for a document (default: 10000)'),
});

export const START_FLAGS = grouped('Start:', {
  'initial-template': single('NAME', text, 'Start with this named template; the source is then optional'),
  'initial-mode': single('NAME', text, 'Start in this mode'),
});

export const CHAIN_FLAGS = grouped('Engine:', {
  // biome-ignore lint/suspicious/noThenProperty: it is never a function, so nothing takes the flags for a promise
  then: repeated('STYLESHEET', (given) => [text(given)], 'Apply this stylesheet to the result; repeatable'),
});

export const INPUT_FLAGS = grouped('Sources:', {
  from: single('FORMAT', read.choice('xml', 'html', 'json'), 'xml, html or json (default: by the file extension)'),
  html: { describe: 'The same as --from html', takes: [], read: () => 'html', into: 'from' } as Flag<'html'>,
  encoding: single('NAME', text, "The sources' encoding, whatever they declare"),
  xinclude: toggle('Process XInclude'),
  novalid: toggle('Do not read external DTDs'),
  nodtdattr: toggle('Do not add the default attributes of a DTD'),
});

export const RESULT_FLAGS = grouped('Result:', {
  output: single('FILE', text, 'Write to this file, which is replaced only on success', { alias: 'o' }),
  method: single('NAME', read.choice('xml', 'html', 'xhtml', 'text', 'json'), 'xml, html, xhtml, text or json', {
    alias: 'to',
  }),
  indent: toggle('Indent the result'),
  'no-indent': { describe: 'Do not indent it', takes: [], read: () => false, into: 'indent' } as Flag<boolean>,
  'output-encoding': single('NAME', text, 'The encoding of the result'),
});

export const WRITE_FLAGS = grouped('Result:', {
  noout: toggle('Do not print the result'),
  nowrite: toggle('Let the stylesheet write no files'),
  nomkdir: toggle('Make no folders'),
  writesubtree: repeated('DIR', (given) => [text(given)], 'Let the stylesheet write only below this folder'),
});

export const RECORD_FLAGS = grouped('Many or huge files:', {
  split: single('PATH', text, 'Take each element at this path on its own, in little memory'),
  ancestors: toggle('With --split, a record keeps its ancestors and their attributes'),
  'keep-going': toggle('With --split, report a record that fails, leave it out, and go on'),
});

export const JSON_FLAGS = grouped('JSON:', {
  root: single('NAME', text, 'The element that stands for the whole value'),
  array: repeated('NAME', (given) => [text(given)], 'An element that is a list even when alone; repeatable'),
  preset: single(
    'NAME',
    read.choice('default', 'underscore', 'at', 'at-text'),
    'The special keys: default, underscore, at or at-text',
  ),
  'attribute-prefix': single('TEXT', text, 'What marks a key as an attribute (default: @)'),
  'attributes-key': single('KEY', text, 'The key of an object that holds the attributes'),
  'text-key': single('KEY', text, 'The key of text (default: #text)'),
  'cdata-key': single('KEY', text, 'The key of CDATA sections'),
});

export const CACHE_FLAGS = grouped('Files and URLs:', {
  'cache-dir': single('DIR', text, "The cache (default: in the user's cache folder)", {
    variable: 'XSLTKIT_CACHE_DIR',
  }),
  'cache-ttl': single(
    'TIME',
    read.lifetime,
    'How long a remote document is used without asking its server (default: 30m)',
    {
      variable: 'XSLTKIT_CACHE_TTL',
    },
  ),
});

export const RESOURCE_FLAGS = grouped('Files and URLs:', {
  catalog: repeated('FILE', catalog, 'An XML catalog to consult first; repeatable'),
  path: repeated('DIRS', folders, 'Folders in which to look for files that are not found'),
  nonet: toggle('Fetch no URLs'),
  origins: single('FILE', read.origins, 'A JSON file of headers and passwords, by origin'),
  'fetch-timeout': single('TIME', read.duration, 'The time for one fetch (default: 30s)'),
  ...CACHE_FLAGS,
  'max-stale': single('TIME', read.lifetime, 'How long after --cache-ttl a copy is still used if its server is down', {
    variable: 'XSLTKIT_MAX_STALE',
  }),
  'no-cache': toggle('Neither read nor write the cache'),
  'load-trace': toggle('Name each file and URL that is read'),
});

export const TIMING_FLAGS = grouped('Measuring:', {
  timing: toggle('Show the time of each step'),
  profile: toggle('Show the calls and the time of each template', { alias: 'norman' }),
  'by-line': toggle('With --profile, break each template down by line'),
});

type Limit = (typeof LIMITS)[keyof typeof LIMITS];

function limitFlag({ what, unit, default: usual }: Limit): Flag<number> {
  const describe = (shown: string) => `The ${what.replace(/,$/, '')} (default: ${shown})`;
  if (unit === 'milliseconds') return single('TIME', read.duration, describe('none'));
  if (unit === 'bytes') return single('SIZE', read.size, describe(showBytes(usual)));
  return single('N', read.positive, describe(String(usual)));
}

export const LIMIT_FLAGS = grouped(
  'Limits:',
  Object.fromEntries(Object.values(LIMITS).map((limit) => [limit.flag, limitFlag(limit)])) as Record<
    Limit['flag'],
    Flag<number>
  >,
);

/** The values of any command's shared flags. */
export type SharedFlags = Values<
  typeof PARAMETER_FLAGS &
    typeof ENGINE_FLAGS &
    typeof WARNING_FLAGS &
    typeof START_FLAGS &
    typeof CHAIN_FLAGS &
    typeof SCHEMA_FLAGS &
    typeof INPUT_FLAGS &
    typeof RESULT_FLAGS &
    typeof WRITE_FLAGS &
    typeof JSON_FLAGS &
    typeof RESOURCE_FLAGS &
    typeof TIMING_FLAGS &
    typeof LIMIT_FLAGS
>;
