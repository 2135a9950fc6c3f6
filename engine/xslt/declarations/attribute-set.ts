import { limitExceeded } from '../../limits.js';
import { checkAttributes, childrenAmong, requiredName } from '../attributes.js';
import type { StyleElement } from '../element.js';
import type { Reading } from '../expressions.js';
import { readUsedSets } from '../instructions/attribute-sets.js';
import { readInstruction } from '../instructions/table.js';
import { Usage } from '../usage.js';

export function declareAttributeSet(element: StyleElement, outer: Reading): () => void {
  const { problems, stylesheet } = outer;
  checkAttributes(element, ['name', 'use-attribute-sets'], problems);
  const name = requiredName(element, problems);
  const set = stylesheet.attributeSets.get(name) ?? { parts: [], usage: new Usage() };
  stylesheet.attributeSets.set(name, set);
  return () => {
    const reading = outer.with({ usage: set.usage });
    const children = childrenAmong(element, ['attribute'], problems);
    const attributes = children.map((child) => ({ element: child, instruction: readInstruction(child, reading) }));
    set.parts.push({ element, uses: readUsedSets(element, '', reading), attributes });
  };
}

/** Reports each attribute set that uses itself. */
export function checkAttributeSets({ stylesheet, problems }: Reading): void {
  const finished = new Set<string>();
  const open = new Set<string>();
  const visit = (name: string): void => {
    if (finished.has(name)) return;
    open.add(name);
    for (const { element, uses } of stylesheet.attributeSets.get(name)?.parts ?? []) {
      for (const used of uses) {
        if (open.has(used)) problems.report(element, 'CIRCULAR_REFERENCE', `the attribute set "${used}" uses itself`);
        else if (open.size > stylesheet.limits.nesting)
          problems.add(element, limitExceeded('nesting', stylesheet.limits));
        else visit(used);
      }
    }
    open.delete(name);
    finished.add(name);
  };
  for (const name of stylesheet.attributeSets.keys()) visit(name);
}
