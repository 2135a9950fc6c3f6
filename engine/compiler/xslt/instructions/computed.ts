import { type Code, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import { constructName } from '../../../runtime/results/computed-names.js';
import { Kind } from '../../../tree/kind.js';
import type { Typed } from '../../xpath/ast.js';
import { asString } from '../../xpath/convert.js';
import { emitScope } from '../../xpath/functions/xslt.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, emitContent, emitOptionalString, enter } from '../emit.js';
import { constantOf, optionalValueTemplate, type Reading, requiredValueTemplate } from '../expressions.js';
import type { BodyContext, Instruction } from '../model.js';
import { emitUsedSets, readUsedSets } from './attribute-sets.js';

/** The code for a `Name`. Unless it is `certain`, it may turn out to be undefined. */
type NameEmitter = (context: BodyContext) => { name: Code; certain: boolean };

function readName(kind: Kind, element: StyleElement, reading: Reading): NameEmitter {
  const written = requiredValueTemplate(element, 'name', reading);
  const namespace = optionalValueTemplate(element, 'namespace', reading);
  return (context) => {
    const { unit } = context;
    const [knownName, knownNamespace] = [constantOf(written), constantOf(namespace)];
    const isKnown = knownName !== undefined && (namespace === undefined || knownNamespace !== undefined);
    const parts = isKnown ? constructName(kind, knownName, knownNamespace, element.scope) : '';
    if (typeof parts !== 'string') return { name: unit.name(kind, ...parts), certain: true };
    const inner = enter(element, context);
    const names = unit.instance('ComputedNames', MACHINE, kind, emitScope(inner), element.node);
    const operands = [emitOptionalString(written, inner), emitOptionalString(namespace, inner)];
    return { name: unit.variable(js`${names}.resolve(${operands})`), certain: false };
  };
}

/** xsl:element. When the name is invalid, the content is used without its leading attributes (section 7.1.2). */
export function computedElement(element: StyleElement, reading: Reading): Instruction {
  const emitName = readName(Kind.Element, element, reading);
  const sets = readUsedSets(element, '', reading);
  const body = readBody(element, reading);
  return {
    textOnly: false,
    emit(context) {
      const { unit, out: outer } = context;
      const { name, certain } = emitName(context);
      const out = certain ? outer : unit.variable(js`${name}?${outer}:new ${unit.helper('Fragment')}(machine,"")`);
      const inner = context.with({ out, tail: undefined });
      unit.emit(certain ? js`${out}.startElement(${name});` : js`if(${name})${out}.startElement(${name});`);
      emitUsedSets(sets, inner);
      unit.block(js``, () => emitBody(body, inner));
      unit.emit(certain ? js`${out}.endElement();` : js`if(${name})${out}.endElement();else ${out}.copyTo(${outer});`);
    },
  };
}

/** The call that adds an attribute. It is false if the attribute is misplaced. */
export function addAttribute(name: Code, value: Typed, context: BodyContext): Code {
  if (value.type === 'node') return js`${context.out}.attributeFrom(${name},${value.code})`;
  return js`${context.out}.attribute(${name},${asString(value, context)})`;
}

/** xsl:attribute */
export function computedAttribute(element: StyleElement, reading: Reading): Instruction {
  const emitName = readName(Kind.Attribute, element, reading);
  const body = readBody(element, reading);
  return {
    textOnly: false,
    emit(context) {
      const { unit } = context;
      const { name, certain } = emitName(context);
      unit.block(certain ? js`` : js`if(${name})`, () => {
        const added = addAttribute(name, emitContent(body, element, context), context);
        unit.emit(js`if(!${added})${unit.call('misplacedAttribute', MACHINE, element.node)};`);
      });
    },
  };
}
