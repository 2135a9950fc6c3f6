import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { Type } from '../../xdm/atomic-types.js';
import { ERROR_NAMESPACE } from '../../xdm/errors.js';
import { ANYTHING, either, exactly, type NodeType, one, optional } from '../../xdm/sequence-type.js';
import { Reference } from '../../xpath3/expressions/basic.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { Expression, isCreative, Role, Variable } from '../../xpath3/expressions/expression.js';
import { formOf, typed, type Value } from '../../xpath3/expressions/forms.js';
import { readNameTest } from '../../xpath3/syntax/paths.js';
import { Scanner } from '../../xpath3/syntax/scanner.js';
import type { XsltContext } from '../link/model.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import { internal, OPAQUE, type Reader, selectOrBody, withHidden } from './context.js';

/** The name tests in an attribute. `kind` says whether the default namespace applies. */
export function nameTestsIn(element: StyleElement, attribute: string, kind: Kind): NodeType[] {
  return element.tokens(attribute).map((token) =>
    element.reading(attribute, () => {
      const prefix = /^([^:{*]+):/.exec(token)?.[1];
      if (prefix !== undefined) element.resolve(`${prefix}:any`, attribute);
      const scanner = new Scanner(token, element);
      const test = readNameTest(scanner, kind) as NodeType;
      return scanner.token.kind === 'end' ? test : element.fail('XTSE0020', `"${token}" is not a name test`, attribute);
    }),
  );
}

/** Its operands are the body and the handlers. Output is held until the body has succeeded. */
class Try extends Expression {
  constructor(
    operands: Expression[],
    private readonly caught: Variable,
    private readonly tests: readonly (readonly NodeType[])[],
    private readonly isWritten = true,
  ) {
    super(operands.map(({ type }) => type).reduce(either), operands);
  }

  override role(): Role {
    return Role.Apart;
  }

  override get catchesErrors(): boolean {
    return this.isWritten;
  }

  override get binds(): readonly Variable[] {
    return [this.caught];
  }

  value(e: Emitter): Value {
    const [body, ...handlers] = this.operands;
    const result = e.unit.variable(undefined);
    const assign = (value: Expression): void => e.emit(js`${result}=${e.as(value, formOf(this.type))};`);
    e.attempt(
      isCreative(body),
      () => assign(body),
      (error) => {
        const caught = e.declare(this.caught, typed(e.call('caughtError', MACHINE, error), OPAQUE));
        e.unit.escapable((leave) => {
          for (const [index, handler] of handlers.entries()) {
            e.unit.block(js`if(${caught}.matches(${e.data(this.tests[index])}))`, () => {
              assign(handler);
              e.emit(leave);
            });
          }
          e.emit(js`throw ${error};`);
        });
      },
    );
    return typed(result, this.type);
  }
}

const TEXT = optional(exactly(Type.String));
const NUMBER = optional(exactly(Type.Integer));
const DETAILS = [
  ['code', js`code`, one(exactly(Type.QName))],
  ['description', js`description`, TEXT],
  ['value', js`value`, ANYTHING],
  ['module', js`module`, TEXT],
  ['line-number', js`line`, NUMBER],
  ['column-number', js`column`, NUMBER],
] as const;

export const readTry: Reader = (context, body) => {
  const { site } = context;
  const first = site.children.findIndex((child) => typeof child !== 'string' && child.is('catch'));
  const rest = site.children.slice(first).filter((child) => typeof child === 'string' || !child.is('fallback'));
  if (first < 0 || !rest.every((child) => typeof child !== 'string' && child.is('catch')))
    site.fail('XTSE0010', 'xsl:try must end with one or more xsl:catch');
  const handlers = rest as StyleElement[];
  const caught = new Variable(OPAQUE);
  const handle = (element: StyleElement): Expression => {
    validate(element);
    const read = DETAILS.reduce(
      (inner: (context: XsltContext) => Expression, [local, member, type]) =>
        (outer) =>
          withHidden(
            outer,
            `{${ERROR_NAMESPACE}}${local}`,
            internal([new Reference(caught)], (_, error: Code) => js`${error}.${member}`, type),
            inner,
          ),
      (inner) => selectOrBody(inner, body, 'XTSE3150'),
    );
    return read(context.at(element));
  };
  const tests = handlers.map((each): NodeType[] =>
    each.has('errors') ? nameTestsIn(each, 'errors', Kind.Attribute) : [{ is: 'node', kind: Kind.None }],
  );
  return new Try([selectOrBody(context, body, 'XTSE3140', first), ...handlers.map(handle)], caught, tests);
};

/** The value of an expression, or that of another if it fails. */
export function orElse(value: Expression, handle: (caught: Expression) => Expression): Expression {
  const caught = new Variable(OPAQUE);
  return new Try([value, handle(new Reference(caught))], caught, [[{ is: 'node', kind: Kind.None }]], false);
}
