import { XsltError } from '../../../engine/base/errors.js';
import { numberToString } from '../../../engine/base/number-to-string.js';
import type { Parameter } from '../../../engine/core/machine/job.js';
import type { Tree } from '../../../engine/tree/tree.js';
import { expand, isYes, topLevel } from '../foreign/declarations.js';
import { attributeOf, type ParsedDocument } from '../foreign/documents.js';

/** For each static parameter that is given, by expanded name, an expression for its value. */
export type StaticValues = ReadonlyMap<string, string>;

export interface StaticParameter {
  readonly name: string;
  readonly hasDefault: boolean;
}

/** The expanded name of an xsl:param, if it is static. */
export function staticName(tree: Tree, element: number): string | undefined {
  if (!isYes(attributeOf(tree, element, 'static'))) return undefined;
  return expand(tree, element, attributeOf(tree, element, 'name')?.trim() ?? '');
}

export function staticParametersOf(modules: readonly ParsedDocument[]): StaticParameter[] {
  return modules.flatMap((module) =>
    topLevel(module, 'param').flatMap((element) => {
      const name = staticName(module.tree, element);
      return name === undefined ? [] : { name, hasDefault: attributeOf(module.tree, element, 'select') !== undefined };
    }),
  );
}

function expressionFor(name: string, value: Parameter): string {
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`;
  if (typeof value === 'boolean') return `${value}()`;
  if (typeof value === 'number')
    return Number.isFinite(value) ? numberToString(value) : `(${Math.sign(value) || 0}e0 div 0)`;
  if ('xpath' in value) return `(${value.xpath})`;
  throw new XsltError('INVALID_ARGUMENT', `the static parameter ${name} cannot be nodes`);
}

export function staticValuesOf(names: ReadonlySet<string>, given: ReadonlyMap<string, Parameter>): StaticValues {
  return new Map(
    [...given]
      .filter(([name]) => names.has(name))
      .sort(([left], [right]) => (left < right ? -1 : 1))
      .map(([name, value]) => [name, expressionFor(name, value)]),
  );
}
