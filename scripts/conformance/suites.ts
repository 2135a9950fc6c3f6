import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';

export interface SuiteCase {
  /** Such as `xalan/axes01` or `libxslt/exslt/math/max.1`. */
  id: string;
  stylesheet: string;
  source: string;
  expected: string;
  compat?: 'libxslt';
  parameters: Record<string, string>;
}

/** The folders of libxslt's tests/ in which NAME.xsl turns NAME.xml into NAME.out. */
const LIBXSLT_FOLDERS = 'REC REC2 documents encoding exslt extensions general keys namespaces numbers'.split(' ');

/** libxslt's own runner gives these to every stylesheet. */
const LIBXSLT_PARAMETERS = { test: 'passed_value', test2: 'passed_value2' };

const stems = (pattern: string | string[], cwd: string): string[] =>
  globSync(pattern, { cwd })
    .map((file) => file.slice(0, -'.xsl'.length))
    .sort();

function xalanCases(tests: string): SuiteCase[] {
  return stems('*/*.xsl', join(tests, 'conf')).map((stem) => ({
    id: `xalan/${stem.split('/')[1]}`,
    stylesheet: join(tests, 'conf', `${stem}.xsl`),
    source: join(tests, 'conf', `${stem}.xml`),
    expected: join(tests, 'conf-gold', `${stem}.out`),
    parameters: {},
  }));
}

function libxsltCases(tests: string): SuiteCase[] {
  const patterns = LIBXSLT_FOLDERS.map((folder) => `${folder}/**/*.xsl`);
  return stems(patterns, tests).map((stem) => ({
    id: `libxslt/${stem}`,
    stylesheet: join(tests, `${stem}.xsl`),
    source: join(tests, `${stem}.xml`),
    expected: join(tests, `${stem}.out`),
    compat: 'libxslt',
    parameters: LIBXSLT_PARAMETERS,
  }));
}

/** The cases in a checkout of apache/xalan-test or GNOME/libxslt, or in its tests/ folder. */
export function findCases(folder: string): SuiteCase[] {
  const tests = existsSync(join(folder, 'tests')) ? join(folder, 'tests') : folder;
  const cases = existsSync(join(tests, 'conf-gold')) ? xalanCases(tests) : libxsltCases(tests);
  return cases.filter(({ source, expected }) => existsSync(source) && existsSync(expected));
}
