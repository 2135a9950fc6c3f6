import { XsltError } from '../../../base/errors.js';
import { type Code, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import type { Start } from '../../../core/machine/job.js';
import { startOf } from '../../../core/run/start.js';
import { scopeOf } from '../../../core/values/qualified-names.js';
import type { Binding } from '../../../tree/scope.js';
import type { Stylesheet } from '../stylesheet.js';
import { NODE, NOWHERE, OUT, openUnit, plainUnit } from './frame.js';

/** Takes the output and the source's root. `bindings` are those that the names in `start` may use. */
export function startUnit(stylesheet: Stylesheet, start?: Start, bindings: readonly Binding[] = []): Code {
  const { namedTemplates: templates, highest } = stylesheet;
  const hasRules = stylesheet.hasRules('');
  const { template, mode = '' } = startOf(start, { templates, hasRules, scope: scopeOf(bindings) });
  if (mode !== '' && !stylesheet.hasRules(mode)) {
    throw new XsltError('TRANSFORM_FAILED', `no template has the mode "${start?.mode}" to start in`);
  }
  const index = template === undefined ? undefined : templates.get(template)?.index;
  const context = openUnit(stylesheet, NOWHERE, false);
  const { unit } = context;
  return plainUnit(context, [OUT, NODE], () => {
    for (const name of stylesheet.eagerGlobals) {
      const cell = unit.constant(unit.call('globalOf', MACHINE, name));
      unit.emit(js`${cell}.value??${cell}.evaluate(0);`);
    }
    const first = unit.link(index === undefined ? ['mode', false, [mode, 0, highest]] : ['template', false, index]);
    unit.emit(js`${first}(out,node,1,1,1);`);
  });
}
