/** `xsltkit/web`: XSLT 1.0 to 3.0 by the specifications, in a page. The compiler for 3.0 is fetched when it is needed. */

import { xmlSource } from '../../engine/documents.js';
import { DEFAULT_LIMITS, type Resource } from '../../engine/host.js';
import { STANDARD_HABITS } from '../../engine/presets.js';
import { type Program, Runner } from '../../engine/run.js';
import { type CompileEnvironment, GeneratedProgram, readStylesheet } from '../../engine/xslt1.js';
import { showMessage } from '../console.js';
import { type ResultDocument, ResultDocuments } from '../documents.js';
import { fetchModules, fetchResource, load, textResource } from '../loader.js';
import { markupOf, uriOf } from '../markup.js';
import { laterVersionOf, watchingVersions } from '../version.js';

export type { ResultDocument };

/** XML text, a DOM node, or an address on the page's own origin. */
export type Source = string | Node | URL;

export interface Options {
  /** By `local` or `{uri}local`. */
  readonly params?: Readonly<Record<string, string | number | boolean>>;
}

export interface Result extends ResultDocument {
  /** The secondary results. */
  readonly documents: readonly ResultDocument[];
}

export interface Stylesheet {
  transform(source: Source, options?: Options): Promise<Result>;
}

const ENVIRONMENT: CompileEnvironment = {
  loader: { load },
  limits: DEFAULT_LIMITS,
  habits: STANDARD_HABITS,
  parse: {},
  report: showMessage,
};

/** Text has the page's address. `mark` keeps a source from being taken for a stylesheet that has it too. */
function resourceOf(given: string | Node, mark = ''): Resource {
  if (typeof given === 'string') return textResource(given, uriOf(document) + mark);
  if (typeof given?.nodeType !== 'number') throw new TypeError('give XML text, a DOM node or a URL');
  return textResource(markupOf(given), uriOf(given) + mark);
}

/** Undefined if any module says 2.0 or later. */
function readXslt1(main: Resource): Program | undefined {
  let isLater = laterVersionOf(main, ENVIRONMENT) !== undefined;
  const environment = watchingVersions(ENVIRONMENT, () => (isLater = true));
  try {
    const analysis = isLater
      ? undefined
      : readStylesheet(xmlSource(main, 'stylesheet'), environment, { lenient: true });
    return isLater || analysis === undefined ? undefined : new GeneratedProgram(analysis);
  } catch (error) {
    if (isLater) return undefined;
    throw error;
  }
}

/** `params` are the static parameters, and the defaults for each run. */
export async function compile(stylesheet: Source, { params: fixed = {} }: Options = {}): Promise<Stylesheet> {
  const main =
    stylesheet instanceof URL
      ? ((await fetchModules(stylesheet.href, location.href)) as Resource)
      : resourceOf(stylesheet);
  const options = { parameters: new Map(Object.entries(fixed)) };
  const program =
    readXslt1(main) ??
    (await import('../../engine/xslt3/program.js')).readStylesheet(xmlSource(main, 'stylesheet'), ENVIRONMENT, options);
  const runner = new Runner(program);
  return {
    async transform(source, { params } = {}) {
      const resource = source instanceof URL ? await fetchResource(source.href) : resourceOf(source, '#source');
      const results = new ResultDocuments();
      const format = runner.run({
        source: xmlSource(resource),
        parameters: new Map(Object.entries({ ...fixed, ...params })),
        environment: ENVIRONMENT,
        destination: { sink: results.sink },
        openSecondary: (href, how) => results.open(href, how),
      });
      const [principal, ...documents] = results.finish(format);
      return { ...principal, documents };
    },
  };
}

export async function transform(stylesheet: Source, source: Source, options?: Options): Promise<Result> {
  return (await compile(stylesheet, options)).transform(source);
}
