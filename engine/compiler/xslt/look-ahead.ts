import { js } from '../../codegen/code.js';
import { Effect } from '../../runtime/program.js';
import { type Expression, isCall } from '../xpath/ast.js';
import { focusOn } from '../xpath/context.js';
import { dependenciesOf } from '../xpath/dependencies.js';
import { emitBoolean, emitSequence } from '../xpath/emit.js';
import { UNUSED } from '../xpath/predicate.js';
import { isPositional } from '../xpath/types.js';
import type { StyleElement } from './element.js';
import type { BodyContext, Instruction } from './model.js';

/* What the code for runtime/look-ahead.ts has beyond a real run's. For a real run, nothing here emits anything. */

/** The state of generating it. */
export interface LookAhead {
  readonly effects: {
    readonly documentCalls: number;
    of(element: StyleElement): number;
    ofContent(element: StyleElement): number;
    ofMode(mode: string): number;
  };
  /** The effects of the instructions that have been emitted in the innermost `skippable`. */
  met: number;
}

/** Emits code that is given up, with its further `effects`, when it needs something unknown. */
export function skippable({ unit, stylesheet }: BodyContext, emit: () => void, effects = 0): void {
  const { lookAhead } = stylesheet;
  if (lookAhead === undefined) {
    emit();
    return;
  }
  const outer = lookAhead.met;
  lookAhead.met = effects;
  unit.block(js`try`, emit);
  unit.emit(js`catch(thrown){machine.skip(thrown,${lookAhead.met});}`);
  lookAhead.met |= outer;
}

/** Emits code that makes a value, which is unknown if any of the code was skipped. */
export function allOrNothing({ unit, stylesheet }: BodyContext, emit: () => void): void {
  const gaps = stylesheet.lookAhead && unit.variable(js`machine.gaps`);
  emit();
  if (gaps !== undefined) unit.emit(js`if(machine.gaps!==${gaps})machine.unknown();`);
}

/** As `instruction.emit`. A variable that is skipped makes unknown only what uses it. */
export function emitSkippable(instruction: Instruction, context: BodyContext): BodyContext | undefined {
  const { unit } = context;
  const isBound = unit.fresh();
  let after: BodyContext | undefined;
  const statements = unit.body(() =>
    skippable(context, () => {
      after = instruction.emit(context);
      if (after !== undefined) unit.emit(js`${isBound}=true;`);
    }),
  );
  if (after !== undefined) unit.emit(js`var ${isBound}=false;`);
  unit.emit(statements);
  const variable = after?.variables;
  if (variable === undefined || variable === context.variables) return after;
  const code = js`(${isBound}?${variable.value.code}:machine.unknown())`;
  return after?.with({ variables: { ...variable, value: { ...variable.value, code } } });
}

/** For any part of an expression. */
function callsDocument(part: unknown): boolean {
  if (typeof part !== 'object' || part === null) return false;
  return isCall(part as Expression, 'document') || Object.values(part).some(callsDocument);
}

function splitLastPredicate(select: Expression): { candidates: Expression; predicate?: Expression } {
  if (select.kind === 'filter') {
    const predicates = select.predicates.slice(0, -1);
    return {
      candidates: predicates.length > 0 ? { ...select, predicates } : select.base,
      predicate: select.predicates.at(-1),
    };
  }
  if (select.kind !== 'path') return { candidates: select };
  const last = select.steps[select.steps.length - 1];
  const steps = [...select.steps.slice(0, -1), { ...last, predicates: last.predicates.slice(0, -1) }];
  return { candidates: { ...select, steps }, predicate: last.predicates.at(-1) };
}

/** For an element that takes all of `links[document(@href)…]`: tries the predicate on every link first. */
export function emitPrefetch(select: Expression, element: StyleElement, context: BodyContext): void {
  const { lookAhead } = context.stylesheet;
  if (lookAhead === undefined) return;
  const { candidates, predicate } = splitLastPredicate(select);
  if (predicate === undefined || !callsDocument(predicate) || isPositional(predicate, context)) return;
  if (dependenciesOf(select, context).impure || lookAhead.effects.ofContent(element) & Effect.Terminates) return;
  allOrNothing(context, () =>
    emitSequence(candidates, context).each((node) =>
      skippable(context, () => context.unit.variable(emitBoolean(predicate, focusOn(context, node, UNUSED, UNUSED)))),
    ),
  );
}
