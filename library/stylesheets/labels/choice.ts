/** What `auto` does with a stylesheet that has a module labelled 2.0 or 3.0. */

import { asBuffer } from '#platform';
import type { DocumentSource } from '../../../engine/documents.js';
import { type ErrorCode, type Message, type Resource, XsltError } from '../../../engine/host.js';
import type { CompileEnvironment } from '../../../engine/xslt1.js';
import type { CompiledStylesheet, CompileSettings } from '../../backends/backend.js';
import { nativeBackend } from '../../backends/native.js';
import type { Steps } from '../../base/steps.js';
import { Recording } from '../../loader/recording.js';
import type { Call } from '../../sources/call.js';
import type { OpenedSource } from '../../sources/source.js';
import { type Contender, type Trial, tryEngine } from '../trial.js';
import { type Substitute, withFallback } from './fallback.js';
import * as interactive from './interactive.js'; // deferred
import * as surveys from './survey.js'; // deferred

/** Matches nearly every module that is labelled 2.0 or later, and no other. */
const SURELY_LABELLED =
  /^(?:[^<]|<\?[^>]*\?>|<!--(?:(?!-->).)*-->)*<\w+:(?:stylesheet|transform|package)(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*?\s+version\s*=\s*["'][2-9]\.\d["']/s;
const HEAD_BYTES = 16 * 1024;
/** How a run refuses what 1.0 allows. */
const STRICTER_RULES: readonly ErrorCode[] = ['XPATH_TYPE', 'UNKNOWN_FUNCTION', 'TRANSFORM_FAILED'];
const LACKS_EXTENSION = /^XTDE14(25|50)$/;
/** The kinds of fault that saxon-js is known to let pass in some places. */
const SAXON_MAY_ACCEPT: readonly ErrorCode[] = ['STYLESHEET_INVALID', 'XPATH_TYPE'];

function reasonOf({ message, standardCode = '' }: XsltError): string {
  return message.replace(/\s+/g, ' ') + (message.includes(standardCode) ? '' : ` (${standardCode})`);
}

const warningAt = ({ uri, line, column }: Partial<Message>, text: string): Message => ({
  kind: 'warning',
  text,
  uri,
  line,
  column,
});

const runsAsOld = (error: XsltError): Message =>
  warningAt(
    error,
    `the stylesheet needs nothing beyond XSLT 1.0 and EXSLT, so it runs as 1.0, because later versions refuse it: ${reasonOf(error)}`,
  );

/** These say nothing of what an engine can do. */
const isRefusal = (outcome: Trial['outcome']): outcome is XsltError =>
  outcome instanceof XsltError && !/^(LIMIT_EXCEEDED|ACCESS_DENIED|INVALID_ARGUMENT|FETCH_FAILED)$/.test(outcome.code);

const quietly = ({ loader, limits, habits, parse }: CompileEnvironment): CompileEnvironment => ({
  loader,
  limits,
  habits,
  parse,
  report() {},
});

function mayMention(text: string, file: Resource | undefined): boolean {
  return file === undefined || file.bytes.subarray(0, 4).includes(0) || asBuffer(file.bytes).includes(text);
}

/** The stylesheet as 1.0, compiled when a run first fails for a reason that 1.0 does not have. */
function oldVersionOf(main: DocumentSource, settings: CompileSettings) {
  let known: CompiledStylesheet | undefined;
  let warnings: readonly Message[] = [];
  return (error: XsltError, environment: CompileEnvironment): Substitute | undefined => {
    if (!STRICTER_RULES.includes(error.code)) return undefined;
    if (known === undefined) {
      const recording = new Recording(environment);
      try {
        known = nativeBackend.compile(main, recording, settings);
        warnings = recording.warnings;
      } catch (refusal) {
        if (refusal instanceof XsltError) return undefined;
        throw refusal;
      } finally {
        recording.close();
      }
    }
    return { compiled: known, warnings: [runsAsOld(error), ...warnings] };
  };
}

function isOnlyLabelled(settings: CompileSettings): NonNullable<CompileSettings['isOnlyLabelled']> {
  return (main, environment) => surveys.survey(main, quietly(environment), settings).need === undefined;
}

/** The need of a stylesheet that is labelled 1.0 may lie in code that never runs. */
function orAsOld({ what, ...place }: surveys.Need, later: Trial, old: Trial): Trial {
  const { outcome: compiled, warnings } = old;
  if (compiled instanceof XsltError) return later;
  const because = (error: XsltError): Message =>
    warningAt(
      place,
      `${what} needs XSLT 2.0 or later, but the stylesheet runs as 1.0 because later versions refuse it: ${reasonOf(error)}`,
    );
  if (later.outcome instanceof XsltError) return { ...old, reason: because(later.outcome) };
  const substitute = (error: XsltError): Substitute | undefined =>
    LACKS_EXTENSION.test(error.standardCode ?? '') ? { compiled, warnings: [because(error), ...warnings] } : undefined;
  return { ...later, outcome: withFallback(later.outcome, substitute) };
}

class Choice {
  constructor(
    private readonly main: OpenedSource,
    private readonly call: Call,
    private readonly settings: CompileSettings,
  ) {}

  try(contender: Contender, settings = this.settings): Steps<Trial> {
    return tryEngine(contender, this.main, this.call, settings);
  }

  /** A stylesheet whose main module says 2.0 or later. */
  *labelled(): Steps<Trial> {
    const { main, call, settings } = this;
    const surveyed = isOnlyLabelled(settings);
    const trial = yield* this.try('3.0', { ...settings, isOnlyLabelled: surveyed });
    const { outcome } = trial;
    if (outcome instanceof XsltError && (!isRefusal(outcome) || outcome.code.startsWith('XML_'))) return trial;
    const known = outcome instanceof XsltError ? undefined : outcome.isOnlyLabelled;
    if (!(known ?? (yield* call.attempt(() => surveyed(main.document, call))))) return yield* this.orSaxon(trial);
    if (!(outcome instanceof XsltError))
      return { ...trial, outcome: withFallback(outcome, oldVersionOf(main.document, settings)) };
    const old = yield* this.try('1.0');
    if (!(old.outcome instanceof XsltError)) return { ...old, reason: runsAsOld(outcome) };
    return old.outcome.code === outcome.code ? trial : old;
  }

  /** saxon-js runs what needs its extensions, and what it lets pass where the native compiler finds a fault. */
  *orSaxon(native: Trial): Steps<Trial> {
    const { main, call, settings } = this;
    const { outcome, dependencies } = native;
    const { nativeOnly } = call.settings.options;
    const files = [main.resource, ...dependencies.recording.loads.flatMap(({ resource }) => resource ?? [])];
    const mentions = (text: string): boolean => files.some((file) => mayMention(text, file));
    const use =
      isRefusal(outcome) || mentions('saxonica.com/ns/')
        ? yield* call.attempt(() => interactive.interactiveUse(main.document, quietly(call), nativeOnly !== undefined))
        : undefined;
    if (use !== undefined) {
      if (nativeOnly === undefined) return yield* this.try('saxon');
      const { what, ...place } = use;
      const message = `${what} needs the saxon engine, which is not allowed for this stylesheet: ${nativeOnly}`;
      return {
        ...native,
        backend: { compile: native.backend.compile },
        outcome: new XsltError('ACCESS_DENIED', message, place),
      };
    }
    if (!isRefusal(outcome) || nativeOnly !== undefined || settings.isCheck || !call.mayWait) return native;
    const lacksExtension = outcome.code === 'UNKNOWN_FUNCTION' && mentions('saxon.sf.net');
    if (!lacksExtension && !SAXON_MAY_ACCEPT.includes(outcome.code)) return native;
    const saxon = yield* this.try('saxon');
    if (saxon.outcome instanceof XsltError) return native;
    const text = `the stylesheet runs on the saxon engine, because the native one refuses it: ${reasonOf(outcome)}`;
    return { ...saxon, reason: warningAt(outcome, text) };
  }
}

/** `old` is what the compiler for 1.0 has made of the stylesheet, if it has been tried. */
export function* tryByLabels(main: OpenedSource, call: Call, settings: CompileSettings, old?: Trial): Steps<Trial> {
  const choice = new Choice(main, call, settings);
  const head = main.resource && asBuffer(main.resource.bytes).toString('latin1', 0, HEAD_BYTES);
  if (SURELY_LABELLED.test(head ?? '')) return yield* choice.labelled();
  const { isLabelled, need } = yield* call.attempt(() => surveys.survey(main.document, quietly(call), settings));
  if (isLabelled) return yield* choice.labelled();
  const first = old ?? (yield* choice.try('1.0'));
  return need === undefined ? first : orAsOld(need, yield* choice.orSaxon(yield* choice.try('3.0')), first);
}
