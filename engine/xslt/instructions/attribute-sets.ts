import { js } from '../../codegen/code.js';
import { tokensOf } from '../../runtime/strings.js';
import { suggestion } from '../../xpath/hints.js';
import { expand } from '../attributes.js';
import type { StyleElement } from '../element.js';
import { DEEPER } from '../emit.js';
import type { Reading } from '../expressions.js';
import type { BodyContext } from '../model.js';

/** The sets that use-attribute-sets names. `uri` is the namespace of that attribute. */
export function readUsedSets(element: StyleElement, uri: string, { stylesheet, problems, usage }: Reading): string[] {
  const names = element.attribute('use-attribute-sets', uri);
  if (names === undefined) return [];
  return tokensOf(names).flatMap((written) => {
    const name = expand(element, 'use-attribute-sets', written, problems);
    const set = stylesheet.attributeSets.get(name);
    if (set === undefined) {
      const hint = suggestion(name, stylesheet.attributeSets.keys());
      problems.questionable(element, `there is no attribute set named "${written}"`, { hint });
      return [];
    }
    usage.calls(set.usage);
    return [name];
  });
}

export function emitUsedSets(names: readonly string[], { unit, out, node, position, size }: BodyContext): void {
  for (const name of names)
    unit.emit(js`${unit.link(['attribute-set', name])}(${[out, node, position, size, DEEPER]});`);
}
