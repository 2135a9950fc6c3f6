import { type Code, js, literal } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { isCatchable } from '../../xdm/errors.js';
import type { QName } from '../../xdm/items.js';
import { type NodeType, nodeOfKind, one } from '../../xdm/sequence-type.js';
import { asUntyped, NodeString } from '../../xpath3/check/atomize.js';
import { fixedText, Nothing } from '../../xpath3/expressions/basic.js';
import { concatenation } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, holdsAny, Instruction } from '../../xpath3/expressions/expression.js';
import { typed, type Value } from '../../xpath3/expressions/forms.js';
import type { XsltContext } from '../link/model.js';
import { constructedName } from '../runtime/names.js';
import { attributeSetCalls } from './calls.js';
import { internal, type Reader, templateIn, Write } from './context.js';
import { plainText, simpleContent } from './text.js';

export const baseUriIn = (e: Emitter, baseUri: string): Code => e.unit.constant(literal(baseUri));

export const nameCode = (
  e: Emitter,
  kind: Kind,
  { prefix, local, uri }: Pick<QName, 'prefix' | 'local' | 'uri'>,
): Code => e.unit.name(kind, prefix, local, uri);

export const namedType = (kind: Kind, { uri, local }: Pick<QName, 'local' | 'uri'>): NodeType => ({
  is: 'node',
  kind,
  uri,
  local,
});

/** Makes a document node. */
export class DocumentConstructor extends Instruction {
  constructor(
    content: Expression,
    private readonly baseUri: string,
  ) {
    super(one(nodeOfKind(Kind.Root)), [content]);
  }

  override atomized(): Expression | undefined {
    const text = plainText(this.operands[0]);
    return text && asUntyped(text);
  }

  override value(e: Emitter): Value {
    const text = plainText(this.operands[0]);
    if (text === undefined) return super.value(e);
    return typed(
      e.unit.variable(e.call('textDocument', MACHINE, e.as(text, 'string'), baseUriIn(e, this.baseUri))),
      this.type,
    );
  }

  push(e: Emitter): void {
    e.emit(js`${e.out}.startDocument(${baseUriIn(e, this.baseUri)});`);
    e.push(this.operands[0]);
    e.emit(js`${e.out}.endDocument();`);
  }
}

/** Makes an element. `start` is given the values of the further operands. */
export class ElementConstructor extends Instruction {
  constructor(
    type: NodeType,
    private readonly start: (e: Emitter, ...operands: Expression[]) => Code,
    private readonly inherits: boolean,
    content: Expression,
    ...operands: Expression[]
  ) {
    super(one(type), [content, ...operands]);
  }

  push(e: Emitter): void {
    const [content] = this.operands;
    // A new namespace node may take the prefix of the element's name, which a writer has written by then.
    const mayRename = (content.operands.length > 0 ? [content, ...content.operands] : []).some(makesNamespace);
    if (!mayRename && this.inherits) this.write(e);
    else e.emit(js`${e.out}.sequence(${e.collected(() => this.write(e))});`);
  }

  private write(e: Emitter): void {
    const [content, ...operands] = this.operands;
    e.emit(js`${e.out}.${this.start(e, ...operands)};`);
    if (!this.inherits) e.emit(js`${e.out}.keepNamespaces();`);
    e.push(content);
    e.emit(js`${e.out}.endElement();`);
  }
}

const makesNamespace = (expression: Expression): boolean =>
  expression.type.item.is === 'node' &&
  expression.type.item.kind === Kind.Namespace &&
  holdsAny(expression, (each) => each instanceof Write);

/** The name that xsl:element or xsl:attribute gives, and its type if that is known now. */
function nameOf(context: XsltContext, kind: Kind): [name: Expression, type: NodeType] {
  const { scope } = context.site;
  const [written, namespace] = [templateIn(context, 'name') as Expression, templateIn(context, 'namespace')];
  const [fixed, uri] = [fixedText(written), fixedText(namespace)];
  try {
    if (fixed !== undefined && (namespace === undefined || uri !== undefined)) {
      const name = constructedName(kind, fixed, uri, scope);
      return [internal([], (e) => nameCode(e, kind, name)), namedType(kind, name)];
    }
  } catch (error) {
    // It is raised again if the instruction is reached.
    if (!isCatchable(error)) throw error;
  }
  const resolve = (e: Emitter, ...values: Code[]): Code =>
    js`${e.unit.instance('ComputedNames', MACHINE, kind, e.data(scope.bindings))}.resolve(${values})`;
  return [internal(namespace === undefined ? [written] : [written, namespace], resolve), nodeOfKind(kind)];
}

export const readElement: Reader = (context, body) => {
  const { site } = context;
  const [name, type] = nameOf(context, Kind.Element);
  const start = (e: Emitter, value: Expression): Code =>
    js`startElement(${e.as(value, 'item')},${baseUriIn(e, site.baseUri)})`;
  const content = concatenation([...attributeSetCalls(context), body(context)]);
  return new ElementConstructor(type, start, site.flag('inherit-namespaces') ?? true, content, name);
};

export class AttributeConstructor extends Instruction {
  constructor(type: NodeType, name: Expression, value: Expression) {
    super(one(type), [name, value]);
  }

  push(e: Emitter): void {
    const [name, value] = this.operands;
    const written = e.unit.hold(e.as(name, 'item'));
    if (value instanceof NodeString) e.emit(js`${e.out}.attributeFrom(${written},${e.as(value.operands[0], 'node')});`);
    else e.emit(js`${e.out}.attribute(${written},${e.as(value, 'string')});`);
  }
}

export const readAttribute: Reader = (context, body) => {
  const [name, type] = nameOf(context, Kind.Attribute);
  return new AttributeConstructor(type, name, simpleContent(context, body, 'XTSE0840'));
};

export const readComment: Reader = (context, body) =>
  new Write(one(nodeOfKind(Kind.Comment)), [simpleContent(context, body, 'XTSE0940')], (e, value) =>
    e.emit(js`${e.out}.comment(${e.call('commentText', e.as(value, 'string'))});`),
  );

export const readInstruction: Reader = (context, body) => {
  const operands = [templateIn(context, 'name') as Expression, simpleContent(context, body, 'XTSE0880')];
  return new Write(one(nodeOfKind(Kind.Instruction)), operands, (e, name, value) => {
    const target = e.unit.variable(e.call('instructionTarget', e.as(name, 'string')));
    e.emit(
      js`${e.out}.instruction(${target},${e.call('instructionText', e.as(value, 'string'))},${baseUriIn(e, context.site.baseUri)});`,
    );
  });
};

export const readNamespace: Reader = (context, body) => {
  const { site } = context;
  if (!site.has('select') && body(context) instanceof Nothing)
    site.fail('XTSE0910', 'xsl:namespace needs "select" or content');
  const operands = [templateIn(context, 'name') as Expression, simpleContent(context, body, 'XTSE0910')];
  return new Write(one(nodeOfKind(Kind.Namespace)), operands, (e, name, value) =>
    e.emit(js`${e.call('addNamespace', e.out, e.as(name, 'string'), e.as(value, 'string'))};`),
  );
};

export const readDocument: Reader = (context, body) => new DocumentConstructor(body(context), context.site.baseUri);
