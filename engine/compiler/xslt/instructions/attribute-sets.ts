import { js } from '../../../codegen/code.js';
import { tokensOf } from '../../../core/values/strings.js';
import { Kind } from '../../../tree/kind.js';
import { findVariable } from '../../xpath/context.js';
import { expand } from '../attributes.js';
import type { StyleElement } from '../element.js';
import { DEEPER, notLast } from '../emit.js';
import type { Reading } from '../expressions.js';
import type { BodyContext } from '../model.js';
import { Tolerance } from '../problems.js';

/** The sets that use-attribute-sets names. `uri` is the namespace of that attribute. */
export function readUsedSets(element: StyleElement, uri: string, { stylesheet, problems, usage }: Reading): string[] {
  const names = element.attribute('use-attribute-sets', uri);
  if (names === undefined) return [];
  return tokensOf(names).flatMap((written) => {
    const name = expand(element, 'use-attribute-sets', written, problems, Tolerance.Xsltproc, Tolerance.Xsltproc);
    const set = stylesheet.attributeSets.get(name);
    if (set === undefined) {
      const hint = stylesheet.suggestions.find(name, stylesheet.attributeSets.keys());
      problems.tolerate(Tolerance.Any, element, `there is no attribute set named "${written}"`, { hint });
      return [];
    }
    usage.calls(set.usage);
    return [name];
  });
}

/** Whether some attribute in an element has the name of one of the local variables. */
function mentionsLocal({ tree, node }: StyleElement, context: BodyContext): boolean {
  for (let inner = node; inner < tree.end[node]; inner++) {
    if (tree.kind(inner) !== Kind.Attribute) continue;
    for (const [, name] of tree.value(inner).matchAll(/\$([\p{L}\p{N}._-]+)/gu)) {
      if (findVariable(name, context) !== undefined) return true;
    }
  }
  return false;
}

export function emitUsedSets(names: readonly string[], context: BodyContext): void {
  const { unit, out, node, position, size, stylesheet, variables } = context;
  for (const name of names) {
    const exposed =
      (stylesheet.habits.setsSeeLocals && variables && stylesheet.habits.attributesOfSet?.(name, stylesheet)) || [];
    if (exposed.some(({ element }) => mentionsLocal(element, context))) {
      for (const { instruction } of exposed) instruction.emit(notLast(context));
    } else unit.emit(js`${unit.link(['attribute-set', name])}(${[out, node, position, size, DEEPER]});`);
  }
}
