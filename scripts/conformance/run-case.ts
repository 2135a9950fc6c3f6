import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { loadBuiltLibrary } from './built-library.js';
import { type Comparison, decodeResult, sameResult } from './compare.js';
import type { SuiteCase } from './suites.js';

const TIME_LIMIT = 10_000;

export interface Miss {
  reason: string;
  expected: string;
  actual?: string;
}

export type Processor = (suiteCase: SuiteCase) => Promise<Uint8Array>;

export const xsltkit: Processor = async ({ stylesheet, source, compat, parameters }) => {
  const { XSLTProcessor } = await loadBuiltLibrary();
  const processor = new XSLTProcessor({ engine: 'native', compat, limits: { time: TIME_LIMIT }, onMessage() {} });
  await processor.importStylesheet({ file: stylesheet });
  for (const [name, value] of Object.entries(parameters)) processor.setParameter('', name, value);
  return processor.transformToBytes({ file: source });
};

export const xsltproc: Processor = async ({ stylesheet, source, parameters }) => {
  const flags = Object.entries(parameters).flatMap(([name, value]) => ['--stringparam', name, value]);
  const run = spawnSync('xsltproc', ['--nonet', '--nowrite', ...flags, stylesheet, source], { timeout: TIME_LIMIT });
  if (run.status !== 0) throw run.error ?? new Error(`exit ${run.status}: ${run.stderr.toString().split('\n')[0]}`);
  return run.stdout;
};

/** The strictest comparison that leaves a serializer its freedom. The case decides it, never the result under test. */
function comparisonFor(stylesheet: string, expected: string): Comparison {
  const output = (stylesheet.replace(/<!--.*?-->/gs, '').match(/<(\w+:)?output\s[^>]*>/g) ?? []).join(' ');
  if (/^\s*<\?xml\s/.test(expected) || /method\s*=\s*["']xml/.test(output)) {
    return /indent\s*=\s*["']yes/.test(output) ? 'indented' : 'xml';
  }
  if (/method\s*=\s*["']text/.test(output)) return 'text';
  if (/method\s*=\s*["']html/.test(output) || /^\s*<(!DOCTYPE )?html\b/i.test(expected)) return 'html';
  return /indent\s*=\s*["']yes/.test(output) ? 'indented' : 'xml';
}

/** Undefined when the processor gives the expected result. */
export async function runCase(suiteCase: SuiteCase, processor: Processor): Promise<Miss | undefined> {
  const expected = decodeResult(readFileSync(suiteCase.expected));
  const comparison = comparisonFor(decodeResult(readFileSync(suiteCase.stylesheet)), expected);
  let actual: string;
  try {
    actual = decodeResult(await processor(suiteCase));
  } catch (error) {
    return { reason: (error as Error).message, expected };
  }
  return sameResult(actual, expected, comparison)
    ? undefined
    : { reason: `differs as ${comparison}`, expected, actual };
}
