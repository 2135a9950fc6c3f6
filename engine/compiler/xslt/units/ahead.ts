import type { UnitKey } from '../../../runtime/program.js';
import { Effects } from '../effects.js';
import type { LookAhead } from '../look-ahead.js';
import type { Stylesheet } from '../stylesheet.js';

const views = new WeakMap<Stylesheet, Stylesheet>();

/** The same declarations, with the state that makes their code look ahead. */
function lookingAhead(stylesheet: Stylesheet): Stylesheet {
  const known = views.get(stylesheet);
  if (known !== undefined) return known;
  const lookAhead: LookAhead = { effects: new Effects(stylesheet), met: 0 };
  const view: Stylesheet = Object.create(stylesheet, { lookAhead: { value: lookAhead } });
  views.set(stylesheet, view);
  return view;
}

/** The stylesheet from which a unit's look-ahead form is generated. Undefined if that has nothing to do. */
export function viewAhead(stylesheet: Stylesheet, key: UnitKey): Stylesheet | undefined {
  const view = lookingAhead(stylesheet);
  // With one call of document(), there is nothing to find beyond what the run has stopped for.
  return key[0] === 'start' && (view.lookAhead?.effects.documentCalls ?? 0) <= 1 ? undefined : view;
}
