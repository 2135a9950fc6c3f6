import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { ITEM, nodeOfKind, one, optional } from '../../xdm/sequence-type.js';
import { atomize } from '../../xpath3/check/atomize.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { instanceOf } from '../../xpath3/check/types.js';
import { concatenation, conditional } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, Instruction, Role } from '../../xpath3/expressions/expression.js';
import { Focus, For } from '../../xpath3/expressions/loops.js';
import type { XsltContext } from '../link/model.js';
import { attributeSetCalls } from './calls.js';
import { expressionIn, type ReadBody, type Reader, refocused } from './context.js';
import { baseUriIn } from './nodes.js';

/** xsl:copy of one item. */
class ShallowCopy extends Instruction {
  constructor(
    item: Expression,
    content: Expression,
    private readonly copiesNamespaces: boolean,
    private readonly inherits: boolean,
  ) {
    const type = item.type.item;
    super(one(type.is === 'node' && type.element !== undefined ? nodeOfKind(Kind.Root) : type), [item, content]);
  }

  override role(index: number): Role {
    return index === 0 ? Role.Once : Role.Maybe;
  }

  push(e: Emitter): void {
    if (this.inherits) this.write(e);
    else e.emit(js`${e.out}.sequence(${e.collected(() => this.write(e))});`);
  }

  private write(e: Emitter): void {
    const [item, content] = this.operands;
    const opened = e.unit.variable(
      e.call('startShallowCopy', MACHINE, e.out, e.as(item, 'item'), this.copiesNamespaces),
    );
    e.unit.block(js`if(${opened}!==${Kind.None})`, () => {
      if (!this.inherits) e.emit(js`if(${opened}===${Kind.Element})${e.out}.keepNamespaces();`);
      e.push(content);
      e.emit(js`if(${opened}===${Kind.Element})${e.out}.endElement();else ${e.out}.endDocument();`);
    });
  }
}

export const shallowCopy = (item: Expression, content: Expression): Expression =>
  new ShallowCopy(item, content, true, true);

function copyOfContext(context: XsltContext, body: ReadBody): Expression {
  const { site } = context;
  const sets = concatenation(attributeSetCalls(context));
  const forElements =
    sets.type.most === 0 ? [] : [conditional(instanceOf(context.item(), one(nodeOfKind(Kind.Element))), sets)];
  const content = concatenation([...forElements, body(context)]);
  return new ShallowCopy(
    context.item('XTTE0945'),
    content,
    site.flag('copy-namespaces') ?? true,
    site.flag('inherit-namespaces') ?? true,
  );
}

export const readCopy: Reader = (context, body) => {
  if (!context.site.has('select')) return copyOfContext(context, body);
  const item = coerce(expressionIn(context, 'select'), optional(ITEM), 'what xsl:copy selects', 'XTTE3180');
  const focus = Focus.over(item);
  return new For(item, focus, copyOfContext(refocused(context, focus), body));
};

/** xsl:copy-of, and fn:copy-of(). */
export class DeepCopy extends Instruction {
  constructor(
    items: Expression,
    private readonly baseUri: string,
    private readonly copiesNamespaces = true,
    private readonly copiesAccumulators = false,
  ) {
    super(items.type, [items]);
  }

  override atomized(): Expression {
    return atomize(this.operands[0]);
  }

  push(e: Emitter): void {
    const { copiesNamespaces, copiesAccumulators } = this;
    e.each(this.operands[0], (item) => {
      if (item.form !== 'node' && item.form !== 'item') e.write(item);
      else
        e.emit(
          js`${e.call('copyItem', MACHINE, e.out, item.code, baseUriIn(e, this.baseUri), copiesNamespaces, copiesAccumulators)};`,
        );
    });
  }
}

export const readCopyOf: Reader = (context) => {
  const { site } = context;
  const items = expressionIn(context, 'select');
  const isAtomic = items.type.item.is === 'atomic';
  return isAtomic
    ? items
    : new DeepCopy(items, site.baseUri, site.flag('copy-namespaces'), site.flag('copy-accumulators'));
};
