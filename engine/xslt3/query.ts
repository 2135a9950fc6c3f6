/** XPath 3.1 outside any stylesheet. */

import { TIMED_OUT, utf8Bytes, withTimeout } from '#platform';
import type { Environment } from '../base/environment.js';
import { limitExceeded } from '../base/limits.js';
import type { RuntimeHabits } from '../core/machine/habits.js';
import type { Job } from '../core/machine/job.js';
import { Machine } from '../core/machine/machine.js';
import type { ExpressionSite } from '../core/machine/program.js';
import { XSLT_NAMESPACE } from '../tree/names.js';
import type { Tree } from '../tree/tree.js';
import { double, untyped } from '../xdm/items.js';
import { itemsOf } from '../xdm/sequences.js';
import { xmlSource } from '../xml/parse.js';
import { STANDARD_PREFIXES } from '../xpath3/check/built-ins.js';
import type { Options } from './link/stylesheet.js';
import { readStylesheet } from './program.js';
import { type Form, resultOf } from './query-result.js';
import { typeOfExpression } from './units/expression.js';

const EMPTY_STYLESHEET = `<stylesheet version="3.0" xmlns="${XSLT_NAMESPACE}"/>`;

export interface QueryOptions extends Pick<Options, 'functions' | 'optimize'> {
  readonly environment: Environment<RuntimeHabits>;
  /** From prefix to namespace, besides the standard ones. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** By expanded name. A string is untyped. */
  readonly variables?: ReadonlyMap<string, string | number | boolean>;
}

/** Throws the static errors. The function that it returns evaluates the expression, with the document's rights. */
export function compileQuery(
  tree: Tree,
  node: number,
  expression: string,
  options: QueryOptions,
): (form: Form) => ReturnType<typeof resultOf> {
  const { environment, namespaces, variables = new Map(), functions, optimize } = options;
  const { uri } = tree.documentOf(node);
  const site: ExpressionSite = {
    node: 0,
    moduleUri: uri,
    baseUri: uri,
    forwards: false,
    bindings: [...new Map([...STANDARD_PREFIXES, ...namespaces])],
    variables: [...variables.keys()],
  };
  const empty = xmlSource({ uri: '', bytes: utf8Bytes(EMPTY_STYLESHEET) }, 'stylesheet');
  const program = readStylesheet(empty, environment, { functions, optimize });
  const isSingle = typeOfExpression(program.stylesheet, expression, site).most <= 1;
  const values = [...variables.values()].map((value) =>
    typeof value === 'string' ? untyped(value) : typeof value === 'number' ? double(value) : value,
  );
  return (form) => {
    const machine = new Machine(program, tree);
    // An expression has no result to write, so it touches no other part of a job.
    machine.begin({ environment, source: { uri }, parameters: new Map() } as unknown as Job);
    machine.setSource(tree.root(node));
    const { limits } = environment;
    const evaluate = () =>
      resultOf(itemsOf(machine.expression(expression, site)(node, 1, 1, 0, ...values)), isSingle, form);
    try {
      return Number.isFinite(limits.time) ? withTimeout(evaluate, limits.time) : evaluate();
    } catch (error) {
      throw error === TIMED_OUT ? limitExceeded('time', limits) : (machine.exhaustion(error) ?? error);
    }
  };
}
