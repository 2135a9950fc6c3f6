import { js, literal } from '../../../codegen/code.js';
import type { Typed } from '../../xpath/ast.js';
import { emitScalar, emitString } from '../../xpath/emit.js';
import { childrenAmong, isYes } from '../attributes.js';
import type { StyleElement } from '../element.js';
import { emitText, enter } from '../emit.js';
import { type Reading, requiredExpression } from '../expressions.js';
import type { BodyContext, Instruction } from '../model.js';
import { Tolerance } from '../problems.js';

class Text implements Instruction {
  readonly textOnly = true;

  constructor(private readonly text: string) {}

  value(): Typed {
    return { type: 'string', code: literal(this.text) };
  }

  emit(context: BodyContext): undefined {
    const { unit, out } = context;
    if (this.text === '') return;
    if (context.asText) emitText(this.value(), context);
    else unit.emit(js`${out}.literalText(${unit.constant(js`new ${unit.helper('LiteralText')}(${this.text})`)});`);
  }
}

export function textInstruction(value: string, raw: boolean): Instruction {
  if (!raw) return new Text(value);
  return { textOnly: false, emit: ({ unit, out }) => void unit.emit(js`${out}.rawText(${value});`) };
}

export function text(element: StyleElement, { problems }: Reading): Instruction {
  let value = '';
  for (const child of element.children()) {
    if (typeof child === 'string') value += child;
    else problems.invalidate(Tolerance.Lenient, child, `${child.name.text} cannot stand in xsl:text`);
  }
  return textInstruction(value, isYes(element, 'disable-output-escaping', problems));
}

export function computedText(element: StyleElement, reading: Reading): Instruction {
  const select = requiredExpression(element, 'select', reading);
  childrenAmong(element, [], reading.problems);
  if (isYes(element, 'disable-output-escaping', reading.problems)) {
    return {
      textOnly: false,
      emit: (context) =>
        void context.unit.emit(js`${context.out}.rawText(${emitString(select, enter(element, context))});`),
    };
  }
  const value = (context: BodyContext): Typed => emitScalar(select, enter(element, context));
  return { textOnly: true, value, emit: (context) => void emitText(value(context), context) };
}
