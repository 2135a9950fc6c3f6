import { type Report, suggestion } from '../../engine/host.js';
import type { CompiledStylesheet } from '../backends/backend.js';
import type { Call } from '../sources/call.js';

/** Each suggestion takes a pass over the declared names. */
const MOST_WARNINGS = 20;

type Declared = CompiledStylesheet['parameters'];

const names = new WeakMap<Declared, ReadonlySet<string>>();

/** A warning for each given parameter that a stylesheet does not declare. A likely misspelling has a hint in its cause. */
export function* undeclaredParameters(given: ReadonlyMap<string, unknown>, declared: Declared): Generator<Report> {
  const known = names.get(declared) ?? new Set(declared.map(({ name }) => name));
  names.set(declared, known);
  for (const name of given.keys()) {
    if (known.has(name)) continue;
    const unset = [...known].filter((each) => !given.has(each));
    const hint = name.length < 3 ? undefined : suggestion(name, unset);
    const text = `there is no parameter ${name}: ${hint ?? 'the stylesheet needs a top-level xsl:param of that name'}`;
    yield { kind: 'warning', text, cause: { code: 'INVALID_ARGUMENT', hint } };
  }
}

export function warnOfUndeclared(given: ReadonlyMap<string, unknown>, declared: Declared, call: Call): void {
  if (given.size === 0 || !call.isHeard || call.settings.options.compat !== undefined) return;
  call.phase = 'stylesheet';
  let count = 0;
  for (const warning of undeclaredParameters(given, declared)) {
    call.report(warning);
    if (++count === MOST_WARNINGS) return;
  }
}
