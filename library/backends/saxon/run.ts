import { posix } from 'node:path';
import { Tree } from '../../../engine/documents.js';
import { domSource } from '../../../engine/formats/dom/import.js';
import { XsltError } from '../../../engine/host.js';
import { type Entries, type Job, type OutputSettings, type ResultFormat, startOf } from '../../../engine/run.js';
import { unescaped } from '../../files/uris.js';
import { withoutGaps } from '../foreign/declarations.js';
import { type ParsedDocument, readDocument } from '../foreign/documents.js';
import { writeEncoded } from './encoding.js';
import { translated } from './errors.js';
import { bracedName, type Sef, transform } from './library.js';
import { parametersFor } from './parameters.js';
import { formatOf, inVersion, overrides } from './serialization.js';
import { Session } from './session.js';

export interface Program {
  readonly sef: Sef;
  /** The main one first. */
  readonly modules: ParsedDocument[];
  readonly entries: Entries;
  readonly output: OutputSettings;
  /** For each xsl:result-document, by its number. */
  readonly resultDocuments: readonly OutputSettings[];
}

interface Result {
  /** Text, or for a destination that takes a tree, a DOM. */
  readonly content: unknown;
  readonly settings: OutputSettings;
}

/** Only the caller knows where results go. This folder stands in for the place, and is deep so that `..` survives. */
const OUTPUT_SCHEME = 'xsltkit-output:';
const OUTPUT_FOLDER = '/~'.repeat(32);
const PRINCIPAL = '(principal)';

/** The href that the stylesheet gave, as nearly as the resolved URI shows. */
function hrefOf(uri: string): string {
  const [address] = uri.split('#');
  if (!address.startsWith(OUTPUT_SCHEME)) return address;
  const path = address.slice(OUTPUT_SCHEME.length);
  const href = path.startsWith('/~/') ? posix.relative(OUTPUT_FOLDER, path) : path;
  return href.replace(/(?:%20|%[89A-F][0-9A-F])+/g, unescaped);
}

function startOptions(job: Job, { entries }: Program): object {
  const { template, mode } = startOf(job.start, entries);
  if (template !== undefined) return { initialTemplate: bracedName(template) };
  return mode === undefined ? {} : { initialMode: bracedName(mode) };
}

/** The results by href, all in memory: nothing is written until the transformation has succeeded. */
function resultsOf(program: Program, job: Job, session: Session): Map<string, Result> {
  const start = startOptions(job, program);
  const source = readDocument(job.source, job.environment);
  job.onSourceRead?.(source.tree, source.root);
  const destination = 'sink' in job.destination ? 'serialized' : 'document';
  const results = new Map<string, Result>();
  const save = (uri: URL, content: unknown, encoding?: string): void => {
    const href = hrefOf(String(uri));
    if (results.has(href)) throw new XsltError('TRANSFORM_FAILED', `two results are written to ${href} (XTDE1490)`);
    const declared = program.resultDocuments[Number(String(uri).split('#').at(-1))];
    results.set(href, { content, settings: { ...withoutGaps({ encoding: encoding?.toUpperCase() }), ...declared } });
  };
  const content = session.perform(() => {
    const sourceNode = job.start?.hasNoSource ? undefined : session.domOf(source);
    return transform(program.sef, sourceNode, {
      ...start,
      destination,
      collectionFinder: (uri?: unknown) => session.collection(uri),
      stylesheetParams: parametersFor(job, program.sef, sourceNode, session),
      outputProperties: overrides(program.output, job.output),
      baseOutputURI: `${OUTPUT_SCHEME}${OUTPUT_FOLDER}/${PRINCIPAL}`,
      deliverMessage: (message: Node) => job.environment.report({ kind: 'message', text: message.textContent ?? '' }),
      deliverResultDocument: (uri: unknown) => ({
        destination: hrefOf(String(uri)) === PRINCIPAL ? destination : 'serialized',
        save,
      }),
    });
  });
  if (!results.has(PRINCIPAL)) results.set(PRINCIPAL, { content, settings: { ...program.output, ...job.output } });
  return results;
}

export function run(program: Program, job: Job): ResultFormat {
  const { environment, destination } = job;
  const session = new Session(environment, program.modules);
  let results: Map<string, Result>;
  try {
    results = resultsOf(program, job, session);
  } catch (error) {
    throw translated(error, session, false);
  }
  for (const [href, { content, settings }] of results) {
    if (href === PRINCIPAL) continue;
    const secondary = job.openSecondary(href, { append: false, referrer: program.modules[0].uri });
    const text = inVersion(String(content ?? ''), settings);
    secondary.close(writeEncoded(text, formatOf(text, settings), secondary, environment));
  }
  const { content, settings } = results.get(PRINCIPAL) as Result;
  if ('sink' in destination) {
    const text = inVersion(String(content ?? ''), settings);
    return writeEncoded(text, formatOf(text, settings), destination.sink, environment);
  }
  const tree = new Tree(undefined, environment.limits);
  destination.receive(tree, content ? domSource(content as Node).read(tree, environment) : tree.addDocument('').root);
  return formatOf('', settings);
}
