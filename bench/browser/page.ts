/** The part of the benchmark that runs in Chromium. */
import { XSLTProcessor as Ours } from '../../browser/index.js';
import { median } from '../shared/statistics.js';

export type Timing = { milliseconds: Record<string, number> } | { remark: string };

const TURNS = 5;

function parsed(url: string): Document {
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  request.send();
  if (request.responseXML === null) throw new Error(`${url} is not XML`);
  return request.responseXML;
}

/** The milliseconds for one run. */
function repeat(run: () => unknown, seconds: number): number {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    run();
    const spent = performance.now() - start;
    if (spent >= 1000 * seconds) return spent / runs;
  }
}

/** Times `transformToFragment`, from a parsed source to nodes of this page, once the two results are seen to agree. */
function time(stylesheetUrl: string, sourceUrl: string, warmUp: number, seconds: number): Timing {
  const [stylesheet, source] = [stylesheetUrl, sourceUrl].map(parsed);
  const [runOurs, runTheirs] = [Ours, XSLTProcessor].map((Processor) => {
    const processor = new Processor();
    processor.importStylesheet(stylesheet);
    return () => processor.transformToFragment(source, document);
  });
  // We keep the text of a source until it changes, which Chromium does not.
  const runChanged = (): unknown => {
    source.appendChild(source.createComment('')).remove();
    return runOurs();
  };
  const runs = [runOurs, runChanged, runTheirs];
  const [ours, theirs] = [runOurs(), runTheirs()];
  if (theirs === null) return { remark: 'Chromium gives no result' };
  if (!theirs.isEqualNode(ours)) throw new Error("the result differs from Chromium's");
  for (const run of runs) repeat(run, warmUp);
  const turns = Array.from({ length: TURNS }, () => runs.map((run) => repeat(run, seconds / TURNS)));
  const [xsltkit, changed, chromium] = runs.map((_, index) => median(turns.map((turn) => turn[index])));
  return { milliseconds: { xsltkit, changed, chromium } };
}

Object.assign(window, { time });
