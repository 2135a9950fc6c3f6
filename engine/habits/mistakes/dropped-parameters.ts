/** libxslt and XSLT 2.0 pass parameters through the built-in rules. XSLT 1.0 does not (section 5.8). */

import { XsltError } from '../../base/errors.js';
import { type Code, data, js } from '../../codegen/code.js';
import type { BodyContext } from '../../compiler/xslt/model.js';
import { PARAMETERS } from '../../compiler/xslt/units/frame.js';
import type { Value } from '../../core/machine/function-definition.js';
import { passed } from '../../runtime/calls/dispatch.js';

const NOT_A_NODE_SET = /^an? \w+ is used where a node-set is needed$/;

/** `declared` are the parameters of the rules that the built-in one leads to. */
export function explainDroppedParameters(error: unknown, given: Value[] | undefined, declared: string[]): unknown {
  if (!(error instanceof XsltError) || !NOT_A_NODE_SET.test(error.message)) return error;
  const dropped = declared.filter((name) => typeof passed(given, name) === 'object').map((name) => `$${name}`);
  if (dropped.length === 0) return error;
  error.message += `, after a built-in template rule dropped the parameter ${dropped.join(' and ')}`;
  error.hint = 'built-in rules pass no parameters on in XSLT 1.0: write a rule that does, or use --compat libxslt';
  return error;
}

export function watchDroppedParameters(statements: Code, mode: string, { stylesheet }: BodyContext): Code {
  const declared = [...new Set(stylesheet.mode(mode).rules.flatMap(({ template }) => template.parameters))];
  if (declared.length === 0) return statements;
  const explained = js`machine.habits.mistakes.explainDroppedParameters(error,${PARAMETERS},${data(declared)})`;
  return js`try{${statements}}catch(error){throw ${explained};}`;
}
