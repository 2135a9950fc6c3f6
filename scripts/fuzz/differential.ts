// Generated stylesheets, each run in several ways that must all give one result.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { XsltError } from '../../engine/base/errors.js';
import { sameResult } from '../conformance/compare.js';
import { compileInMemory, type Files, type Settings } from './engine.js';
import { generateDocument } from './generate/document.js';
import { generateRows } from './generate/idioms.js';
import { generateLaterStylesheet } from './generate/later.js';
import { type Part, reduce, render } from './generate/piece.js';
import { Random } from './generate/random.js';
import { UNPORTABLE } from './generate/scope.js';
import { CONTRADICTION, FRAME, generateStylesheet, THEMES, type Theme } from './generate/stylesheet.js';
import { LIBXSLT_FAULTS } from './libxslt-faults.js';
import { saxon } from './saxon.js';

/** Ways to run a stylesheet. The first is the reference for the others. */
export interface Trial {
  readonly avoided: readonly string[];
  /** It runs stylesheets of XSLT 3.0. */
  readonly isLater?: boolean;
  readonly ways: Record<string, (files: Files) => string>;
  /** The known faults of the other ways, each with a rewriting of a stylesheet that avoids it. */
  readonly faults?: Record<string, (stylesheet: string) => string>;
}

/** Generated loops multiply, and a stylesheet that passes these is left out. */
const BOUNDS = { outputBytes: 300_000, stringLength: 300_000, fragmentNodes: 100_000, time: 2000 };

const compile = (files: Files, settings: Settings = {}) =>
  compileInMemory(files, {
    limits: BOUNDS,
    xsltVersion: `${files['style.xsl']}`.startsWith('<xsl:stylesheet version="3.0"') ? '3.0' : undefined,
    ...settings,
  });

function fromStore(files: Files): string {
  const entries = new Map<string, Uint8Array>();
  const store = {
    get: (key: string) => entries.get(key),
    put: (key: string, ...parts: Uint8Array[]) => void entries.set(key, Buffer.concat(parts)),
  };
  // A small stylesheet is not stored.
  const padded = { ...files, 'style.xsl': files['style.xsl'] + ' '.repeat(16 * 1024) };
  compile(padded, { store })();
  if (entries.size === 0) throw new Error('nothing was stored');
  return compile(padded, { store })();
}

function afterAnotherSource(files: Files): string {
  const changing = { ...files, 'source.xml': files['other.xml'] };
  const run = compile(changing);
  run();
  Object.assign(changing, files);
  return run();
}

export const AGAINST_ITSELF: Trial = {
  avoided: [],
  ways: {
    unoptimised: (files) => compile(files, { optimize: false })(),
    optimised: (files) => compile(files)(),
    'into a variable': (files) => compile(files)(new Map([['captured', true]])),
    '12,000 calls deep': (files) => compile(files)(new Map([['depth', 12_000]])),
    'after another source': afterAnotherSource,
    'from the store': fromStore,
  },
};

const { 'into a variable': _, ...LATER_WAYS } = AGAINST_ITSELF.ways;
export const LATER_AGAINST_ITSELF: Trial = { avoided: [], isLater: true, ways: LATER_WAYS };

export const AGAINST_SAXON: Trial = {
  avoided: [],
  isLater: true,
  ways: { xsltkit: (files) => compile(files)(), saxon },
};

function xsltproc(files: Files): string {
  const folder = mkdtempSync(join(tmpdir(), 'xsltkit-differential-'));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    const run = spawnSync('xsltproc', ['--nonet', 'style.xsl', 'source.xml'], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 60_000,
    });
    if (run.status !== 0) throw run.error ?? new Error(run.stderr);
    return run.stdout;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const AGAINST_XSLTPROC: Trial = {
  avoided: Object.keys(UNPORTABLE),
  ways: { xsltkit: (files) => compile(files, { compat: 'libxslt' })(), xsltproc },
  faults: LIBXSLT_FAULTS,
};

/** `kind` stays the same while an input is reduced. */
interface Finding {
  kind: string;
  detail: string;
}

function difference(expected: string, actual: string): string {
  let start = 0;
  while (expected[start] === actual[start]) start++;
  return [expected, actual].map((text) => text.slice(Math.max(0, start - 100), start + 200)).join('\n--- against\n');
}

/** `agreed`, `too large`, or the known fault that was met. */
type Verdict = string;

/** The known fault without which `run` gives the expected result. */
function faultMet(
  files: Files,
  run: (files: Files) => string,
  expected: string,
  faults: Trial['faults'] = {},
): string | undefined {
  const modules = Object.keys(files).filter((name) => name.endsWith('.xsl'));
  return Object.keys(faults).find((kind) => {
    const rewritten = Object.fromEntries(modules.map((name) => [name, faults[kind](`${files[name]}`)]));
    const isChanged = modules.some((name) => rewritten[name] !== files[name]);
    return isChanged && sameResult(run({ ...files, ...rewritten }), expected, 'xml');
  });
}

function examine(files: Files, ways: [string, (files: Files) => string][], faults: Trial['faults']): Finding | Verdict {
  let expected: string | undefined;
  for (const [name, run] of ways) {
    try {
      const result = run(files);
      expected ??= result;
      if (result.includes(CONTRADICTION)) return { kind: `${name} contradicts itself`, detail: '' };
      if (sameResult(result, expected, 'xml')) continue;
      const fault = faultMet(files, run, expected, faults);
      if (fault !== undefined) return `met a known fault (${fault})`;
      return { kind: `${name} differs`, detail: difference(expected, result) };
    } catch (error) {
      if (error instanceof XsltError && error.limit !== undefined && error.limit in BOUNDS) return 'too large';
      return {
        kind: `${name} fails with ${`${error}`.replace(/^.*runtime error: file.*\n/gm, '').slice(0, 30)}`,
        detail: `${(error as Error).stack}`,
      };
    }
  }
  return 'agreed';
}

/** Runs the stylesheet of one seed. A disagreement is returned as a report, with the input reduced. */
export function runTrial(
  { avoided, isLater, ways, faults }: Trial,
  seed: number,
  theme: Theme = THEMES[seed % THEMES.length],
): Verdict | { report: string } {
  const random = new Random(seed);
  const scope = { random, avoided, variables: [], depth: 2, rank: 0 };
  const source = (size: number): Part =>
    theme === 'idioms' && !isLater ? generateRows(scope) : generateDocument(random, size);
  const parts: Record<string, Part> = {
    ...(isLater ? { 'style.xsl': generateLaterStylesheet(random) } : generateStylesheet(theme, scope)),
    'source.xml': source(random.pick([6, 12, 24, theme === 'templates' ? 12 : 50])),
    'other.xml': source(6),
  };
  const texts = () => Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, render(part)]));
  const files = (): Files => ({ ...texts(), 'frame.xsl': FRAME });
  const first = examine(files(), Object.entries(ways), faults);
  if (typeof first === 'string') return first;

  let finding = first;
  const involved = Object.entries(ways).filter(([name], index) => index === 0 || first.kind.startsWith(name));
  reduce(Object.values(parts), () => {
    const next = examine(files(), involved, faults);
    if (typeof next === 'string' || next.kind !== first.kind) return false;
    finding = next;
    return true;
  });
  const listing = Object.entries(texts()).map(([name, text]) => `--- ${name}\n${text}`);
  return { report: [`seed ${seed}: ${finding.kind}`, finding.detail, ...listing].join('\n') };
}
