/** What `auto` does with a stylesheet that has a module labelled 2.0 or 3.0. */

import { type ErrorCode, type Message, XsltError } from '../../../engine/base/errors.js';
import type { CompileSettings } from '../../backends/backend.js';
import type { Steps } from '../../base/steps.js';
import type { Call } from '../../sources/call.js';
import type { OpenedSource } from '../../sources/source.js';
import { type Trial, tryEngine } from '../trial.js';
import { withFallback } from './fallback.js';
import { type Need, survey } from './survey.js';

const SLOW_MILLISECONDS = 1000;
const ONLY_LABELLED = 'the stylesheet needs nothing beyond XSLT 1.0 and EXSLT';
/** How saxon-js refuses, while it runs, what 1.0 allows. */
const STRICTER_RULES: readonly ErrorCode[] = ['XPATH_TYPE', 'UNKNOWN_FUNCTION', 'TRANSFORM_FAILED'];
const LACKS_EXTENSION = /\(XTDE14(25|50)\)$/;

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

function refusalWarning({ message, uri, line, column }: XsltError): Message {
  const text = `${ONLY_LABELLED}, so it runs as 1.0, because saxon-js refuses it: ${oneLine(message)}`;
  return { kind: 'warning', text, uri, line, column };
}

/** These say nothing of what an engine can do. */
const isRefusal = (outcome: Trial['outcome']): outcome is XsltError =>
  outcome instanceof XsltError && outcome.code !== 'LIMIT_EXCEEDED' && outcome.code !== 'ACCESS_DENIED';

class Choice {
  constructor(
    private readonly main: OpenedSource,
    private readonly call: Call,
    private readonly settings: CompileSettings,
    private readonly nativeTrial: Trial | undefined,
  ) {}

  *native(): Steps<Trial> {
    return this.nativeTrial ?? (yield* tryEngine('native', this.main, this.call, this.settings));
  }

  saxon(): Steps<Trial> {
    return tryEngine('saxon', this.main, this.call, this.settings);
  }

  /** A stylesheet that is labelled 1.0 and has a module that needs more. The need may lie in code that never runs. */
  *mixed({ what, uri, line, column }: Need): Steps<Trial> {
    const native = yield* this.native();
    const because = (why: string): Message => {
      const text = `${what} needs XSLT 2.0 or later, but the stylesheet runs as 1.0 because the saxon engine ${why}`;
      return { kind: 'warning', text, uri, line, column };
    };
    if (this.call.settings.options.nativeOnly !== undefined)
      return { ...native, reason: because('is not allowed for it') };
    const saxon = yield* this.saxon();
    const refused = ({ message }: XsltError): Message => because(`refuses it: ${oneLine(message)}`);
    if (native.outcome instanceof XsltError) return saxon;
    if (saxon.outcome instanceof XsltError) return { ...native, reason: refused(saxon.outcome) };
    const excuse = (error: XsltError) =>
      LACKS_EXTENSION.test(error.message) ? [refused(error), ...native.warnings] : undefined;
    return { ...saxon, outcome: withFallback(saxon.outcome, native.outcome, excuse) };
  }

  /** A stylesheet that is only labelled 2.0 or later. What saxon-js can run keeps the result that it gives. */
  *onlyLabelled(): Steps<Trial> {
    const native = yield* this.native();
    if (this.call.settings.options.nativeOnly !== undefined) {
      return { ...native, reason: this.warning(`${ONLY_LABELLED}, so it runs as 1.0 in spite of its version`) };
    }
    const saxon = yield* this.saxon();
    const { outcome } = saxon;
    if (isRefusal(outcome)) {
      if (!(native.outcome instanceof XsltError)) return { ...native, reason: refusalWarning(outcome) };
      // Only the native engine can list every error.
      return native.outcome.code === outcome.code && !this.settings.isCheck ? saxon : native;
    }
    if (outcome instanceof XsltError || native.outcome instanceof XsltError) return saxon;
    // Whether a run fails must not depend on how busy the machine is.
    if (saxon.milliseconds > SLOW_MILLISECONDS && !this.call.failsOnWarning) {
      const slow = `saxon-js took ${(saxon.milliseconds / 1000).toFixed(1)} s to compile`;
      this.call.report(this.warning(`${slow}, but ${ONLY_LABELLED}: --engine native would run it`));
    }
    const excuse = (error: XsltError) =>
      STRICTER_RULES.includes(error.code) ? [refusalWarning(error), ...native.warnings] : undefined;
    return { ...saxon, outcome: withFallback(outcome, native.outcome, excuse) };
  }

  private warning(text: string): Message {
    return { kind: 'warning', text, uri: this.main.document.uri || undefined };
  }
}

/** `native` is what that engine has made of the stylesheet, if it has been tried. */
export function* tryByLabels(main: OpenedSource, call: Call, settings: CompileSettings, native?: Trial): Steps<Trial> {
  const { isLabelled, need } = yield* call.attempt(() => survey(main.document, call, settings));
  const choice = new Choice(main, call, settings, native);
  if (need === undefined) return yield* isLabelled ? choice.onlyLabelled() : choice.native();
  if (!isLabelled) return yield* choice.mixed(need);
  const { nativeOnly } = call.settings.options;
  if (nativeOnly === undefined) return yield* choice.saxon();
  const { what, ...place } = need;
  const message = `XSLT 2.0 and later need the saxon engine, which is not allowed for this stylesheet: ${nativeOnly}`;
  throw new XsltError('ACCESS_DENIED', message, { ...place, hint: `XSLT 1.0 does not have ${what}` });
}
