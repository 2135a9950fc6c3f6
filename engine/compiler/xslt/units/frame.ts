import { type Code, js, word } from '../../../codegen/code.js';
import { recursiveFunction } from '../../../codegen/recursion.js';
import type { UnitKey } from '../../../runtime/program.js';
import { Scope } from '../../../tree/scope.js';
import { Unit } from '../../unit.js';
import type { Site } from '../../xpath/context.js';
import type { BodyContext } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';

export const OUT: Code = word`out`;
export const NODE: Code = word`node`;
export const POSITION: Code = word`position`;
export const SIZE: Code = word`size`;
export const DEPTH: Code = word`depth`;
export const PARAMETERS: Code = word`parameters`;
/** What every template is passed first. */
export const FOCUS: readonly Code[] = [OUT, NODE, POSITION, SIZE, DEPTH];

export const NOWHERE: Site = { node: 0, scope: Scope.EMPTY, moduleUri: '', baseUri: '', forwards: false };

/** Spread syntax would give the copies many hidden classes, which makes a large stylesheet's first run much slower. */
function derive(this: BodyContext, changes: Partial<BodyContext>): BodyContext {
  const copy: BodyContext = {
    unit: this.unit,
    declarations: this.declarations,
    site: this.site,
    node: this.node,
    position: this.position,
    size: this.size,
    current: this.current,
    variables: this.variables,
    loops: this.loops,
    currentLoops: this.currentLoops,
    variability: this.variability,
    deep: this.deep,
    stylesheet: this.stylesheet,
    out: this.out,
    asText: this.asText,
    rule: this.rule,
    tail: this.tail,
    with: derive,
  };
  return Object.assign(copy, changes);
}

/** The context at the start of a new unit. */
export function openUnit(stylesheet: Stylesheet, site: Site, deep: boolean): BodyContext {
  return {
    unit: new Unit(),
    declarations: stylesheet,
    site,
    node: NODE,
    position: POSITION,
    size: SIZE,
    current: NODE,
    variables: undefined,
    loops: 0,
    currentLoops: 0,
    variability: Infinity,
    deep,
    stylesheet,
    out: OUT,
    asText: false,
    rule: undefined,
    tail: undefined,
    with: derive,
  };
}

/** Makes statements add their place to the trail of any error. `at` is the instruction that is running. */
export function traced(statements: Code, site: Site): Code {
  return js`var at=${site.node};try{${statements}}catch(error){throw machine.trace(error,at);}`;
}

/** A unit that is never a generator. */
export function plainUnit(context: BodyContext, parameters: readonly Code[], body: () => void): Code {
  const { unit, site } = context;
  return unit.finish(js`function(${parameters}){${traced(unit.body(body), site)}}`);
}

/** A unit that can take part in a recursion. */
export function recursiveUnit(
  context: BodyContext,
  parameters: readonly Code[],
  statements: Code,
  deeper: UnitKey,
): Code {
  const { unit, site, deep } = context;
  return recursiveFunction(unit, deep, parameters, (inner) => traced(inner, site), statements, deeper);
}
