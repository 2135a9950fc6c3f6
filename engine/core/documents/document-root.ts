import { ResourcePending } from '../../base/resource.js';
import type { DocumentSource } from '../../xml/document-source.js';
import { xmlSource } from '../../xml/parse.js';
import type { Machine } from '../machine/machine.js';
import { readOrRestore } from './unchanged-documents.js';

/** Where a reference is resolved from, and the documents that answer for it. */
export interface Origin {
  readonly base: string;
  readonly referrers: readonly string[];
}

function absolute(href: string, base: string): string {
  if (href === '') return base;
  return URL.canParse(href, base || undefined) ? new URL(href, base || undefined).href : href;
}

/** Goes on past a URL that has not been fetched, so that all the others are fetched with it. */
export function askForAll<Question, Answer>(
  questions: Iterable<Question>,
  answer: (question: Question) => Answer,
): Answer[] {
  const answers: Answer[] = [];
  let pending: ResourcePending | undefined;
  for (const question of questions) {
    try {
      answers.push(answer(question));
    } catch (error) {
      if (!(error instanceof ResourcePending)) throw pending ?? error;
      pending ??= error;
    }
  }
  if (pending !== undefined) throw pending;
  return answers;
}

/** The root of a document. A run has one for each URI. */
export function documentRoot(machine: Machine, href: string, { base, referrers }: Origin): number {
  const question = machine.kept && `${referrers.join(' ')}\n${base}\n${href}`;
  const fetched = question && machine.kept?.fetched.get(question);
  if (fetched) return rootOf(machine, fetched);
  const { job, program } = machine;
  const uri = absolute(href, base);
  // A document may always read itself. Any other is asked of the loader even when it is here, for the access rules.
  const isOwn = referrers.includes(uri);
  const module = isOwn ? program.module(uri) : undefined;
  const isSource = (candidate: string): boolean =>
    candidate === job.source.uri && (candidate !== '' || referrers.length > 1);
  if (isOwn && isSource(uri)) return machine.sourceRoot;
  const source = module ?? xmlSource(job.environment.loader.load({ href, base, referrers, purpose: 'document' }));
  if (isSource(source.uri)) return machine.sourceRoot;
  if (question && !module && /^https?:/.test(source.uri)) machine.kept?.fetched.set(question, source);
  return rootOf(machine, source, module !== undefined);
}

function rootOf(machine: Machine, source: DocumentSource, isModule = false): number {
  machine.documents ??= new Map();
  const loaded = machine.documents;
  let root = loaded.get(source.uri)?.root;
  if (root === undefined) {
    root = machine.kept?.restore(source) ?? readOrRestore(machine, source, isModule);
    loaded.set(source.uri, { source, root });
  }
  return root;
}
