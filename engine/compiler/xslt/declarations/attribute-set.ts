import { XsltError } from '../../../base/errors.js';
import { limitExceeded } from '../../../base/limits.js';
import { checkAttributes, childrenAmong, declaredName } from '../attributes.js';
import type { StyleElement } from '../element.js';
import { failingInstruction } from '../emit.js';
import type { Reading } from '../expressions.js';
import { readUsedSets } from '../instructions/attribute-sets.js';
import { readInstruction } from '../instructions/table.js';
import { Tolerance } from '../problems.js';
import { Usage } from '../usage.js';

export function declareAttributeSet(element: StyleElement, outer: Reading): () => void {
  const { problems, stylesheet } = outer;
  checkAttributes(element, ['name', 'use-attribute-sets'], problems);
  const name = declaredName(element, problems, Tolerance.Xsltproc, Tolerance.Lenient);
  const set = stylesheet.attributeSets.get(name) ?? { parts: [], usage: new Usage() };
  stylesheet.attributeSets.set(name, set);
  return () => {
    const reading = outer.with({ usage: set.usage });
    const children = childrenAmong(element, ['attribute'], problems);
    const attributes = children.map((child) => ({ element: child, instruction: readInstruction(child, reading) }));
    const uses = problems.contain(
      () => readUsedSets(element, '', reading),
      (failure) => {
        attributes.unshift({ element, instruction: failingInstruction(element, failure) });
        return [];
      },
    );
    set.parts.push({ element, uses, attributes });
  };
}

/** Reports each attribute set that uses itself. */
export function checkAttributeSets({ stylesheet, problems }: Reading): void {
  const finished = new Set<string>();
  const open = new Set<string>();
  const visit = (name: string): void => {
    if (finished.has(name)) return;
    open.add(name);
    const parts = stylesheet.attributeSets.get(name)?.parts ?? [];
    for (const [index, { element, uses }] of parts.entries()) {
      for (const used of uses) {
        if (open.has(used)) {
          const error = new XsltError('CIRCULAR_REFERENCE', `the attribute set "${used}" uses itself`);
          const instruction = failingInstruction(element, problems.defer(Tolerance.Lenient, element, error));
          parts[index] = { element, uses: [], attributes: [{ element, instruction }] };
        } else if (open.size > stylesheet.limits.nesting)
          problems.refuse(element, limitExceeded('nesting', stylesheet.limits));
        else visit(used);
      }
    }
    open.delete(name);
    finished.add(name);
  };
  for (const name of stylesheet.attributeSets.keys()) visit(name);
}
