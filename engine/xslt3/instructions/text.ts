import { js } from '../../codegen/code.js';
import { Kind } from '../../tree/kind.js';
import { nodeOfKind, one } from '../../xdm/sequence-type.js';
import {
  asUntyped,
  first,
  isNodes,
  joinedItems,
  joinedStrings,
  NodeString,
  stringify,
} from '../../xpath3/check/atomize.js';
import { fixedText, Nothing, text } from '../../xpath3/expressions/basic.js';
import { Choice, Concatenation, Let } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, Instruction, located } from '../../xpath3/expressions/expression.js';
import { For } from '../../xpath3/expressions/loops.js';
import type { XsltContext } from '../link/model.js';
import { dynamicOf, type ReadBody, type Reader, selectOrBody, templateIn, valueTemplate } from './context.js';

/** Makes a text node of a string. */
export class TextConstructor extends Instruction {
  /** With `dynamic`, output escaping is disabled, unless that says that the output is temporary. */
  constructor(value: Expression, dynamic?: Expression) {
    super(one(nodeOfKind(Kind.Text)), dynamic === undefined ? [value] : [value, dynamic]);
  }

  override get isSafe(): boolean {
    return true;
  }

  override atomized(): Expression {
    return asUntyped(this.operands[0]);
  }

  push(e: Emitter): void {
    const [value, dynamic] = this.operands;
    const fixed = fixedText(value);
    if (dynamic !== undefined) {
      e.emit(js`${e.out}[${e.as(dynamic, 'item')}.outputUri===undefined?"text":"rawText"](${e.as(value, 'string')});`);
    } else if (fixed !== undefined) e.emit(js`${e.out}.literalText(${e.shared('LiteralText', fixed)});`);
    else if (value instanceof NodeString && value.at === 0)
      e.emit(js`${e.out}.textFrom(${e.as(value.operands[0], 'node')});`);
    else e.emit(js`${e.out}.text(${e.as(value, 'string')});`);
  }
}

function isOnlyText(content: Expression): boolean {
  if (content instanceof TextConstructor) return true;
  if (content instanceof Concatenation) return content.operands.every(isOnlyText);
  if (content instanceof Choice || content instanceof Let || content instanceof For) {
    return content.operands.every(
      (operand, index) => !(content.endsWith(index) || (content instanceof For && index === 1)) || isOnlyText(operand),
    );
  }
  return content instanceof Nothing;
}

function textOf(content: Expression): Expression {
  if (content instanceof TextConstructor) return located(content.at, content.operands[0]);
  if (content instanceof Concatenation) return joinedStrings(content.operands.map(textOf));
  const mapped = content.mapResults(textOf) ?? text('');
  return content instanceof For ? joinedItems(mapped, text(''), false) : mapped;
}

/** What some instructions write, as a string, if that is nothing but text. */
export const plainText = (content: Expression): Expression | undefined =>
  isOnlyText(content) ? textOf(content) : undefined;

/** The string that `select` or the content gives (XSLT 3.0, section 5.7.2). */
export function simpleContent(context: XsltContext, body: ReadBody, code: string): Expression {
  const { site } = context;
  const value = selectOrBody(context, body, code);
  const separator = templateIn(context, 'separator');
  const takesFirst = site.isCompatible && site.is('value-of') && site.has('select') && separator === undefined;
  if (takesFirst) return isNodes(value) ? stringify(first(value)) : joinedItems(first(value), text(' '), true);
  const usual = site.has('select') || !(site.is('value-of') || site.is('attribute')) ? ' ' : '';
  return plainText(value) ?? joinedItems(value, separator ?? text(usual), true);
}

export const literalText = (context: XsltContext, written: string, isRaw?: boolean): Expression =>
  new TextConstructor(
    context.site.expandsText ? valueTemplate(context, written) : text(written),
    isRaw ? dynamicOf(context) : undefined,
  );

export const readText: Reader = (context) => {
  const { site } = context;
  const element = site.children.find((child) => typeof child !== 'string');
  element?.fail('XTSE0010', 'xsl:text can hold only text');
  return literalText(context, site.children.join(''), site.flag('disable-output-escaping'));
};

export const readValueOf: Reader = (context, body) =>
  new TextConstructor(
    simpleContent(context, body, 'XTSE0870'),
    context.site.flag('disable-output-escaping') ? dynamicOf(context) : undefined,
  );
