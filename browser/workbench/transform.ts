import { now } from '#platform';
import type { Environment } from '../../engine/host.js';
import type { Habits } from '../../engine/presets.js';
import type { Program } from '../../engine/run.js';
import { runChain } from './chain.js';
import { compile, LACKS_XSLT3, type Xslt3 } from './compilers.js';
import { noteOfFinding } from './findings.js';
import { environmentOf, nameOf, noteOfError, noteOfMessage, resourceNamed, resourceOf, sourceOf } from './inputs.js';
import type { Note, Outcome, TransformRequest } from './protocol.js';

const MOST_NOTES = 500;

/** What the schemas say of the source. The page has no validator for grammars, which a service has. */
function findingsOf(request: TransformRequest, environment: Environment<Habits>, xslt3: Xslt3): Note[] {
  const { schemas = [], source } = request;
  const rules = schemas.filter((name) => !/\.(?:xsd|rng|dtd)$/i.test(name));
  const skipped = schemas
    .filter((name) => !rules.includes(name))
    .map((name): Note => ({ kind: 'warning', text: `the page checks only Schematron, so it leaves out ${name}` }));
  if (rules.length === 0) return skipped;
  const resources = rules.map((name) => resourceNamed(request, name));
  const { findings } = xslt3().check(resources, sourceOf(request), environment);
  const notes = findings.map((finding) =>
    noteOfFinding({ ...finding, uri: finding.uri && nameOf(finding.uri) }, source.name),
  );
  const firstError = notes.find(({ kind }) => kind === 'error');
  return [...skipped, ...notes.filter((note, index) => index < MOST_NOTES || note === firstError)];
}

export function transform(request: TransformRequest, xslt3: Xslt3, onNote?: (note: Note) => void): Outcome {
  const started = now();
  const notes: Note[] = [];
  let unshown = 0;
  const environment = environmentOf(request, (message) => {
    if (notes.length >= MOST_NOTES) return void unshown++;
    const note = noteOfMessage(message);
    notes.push(note);
    onNote?.(note);
  });
  const finish = (errors: readonly unknown[], rest?: Partial<Outcome>): Outcome => {
    const more: Note[] = unshown === 0 ? [] : [{ kind: 'message', text: `${unshown} more messages are not shown.` }];
    return {
      documents: [],
      notes: [...errors.map(noteOfError), ...notes, ...more],
      milliseconds: now() - started,
      ...rest,
    };
  };
  try {
    const mains = [
      resourceOf(request.stylesheet),
      ...(request.laterSteps ?? []).map((name) => resourceNamed(request, name)),
    ];
    const steps = mains.map((main) => compile(main, request, environment, xslt3));
    const errors = steps.filter((step) => Array.isArray(step)).flat();
    if (errors.length > 0) return finish(errors);
    const findings = findingsOf(request, environment, xslt3);
    notes.push(...findings);
    if (findings.some(({ kind }) => kind === 'error')) return finish([]);
    return finish([], runChain(steps as Program[], request, environment));
  } catch (error) {
    if (error === LACKS_XSLT3) throw error;
    return finish([error]);
  }
}
