import { QName } from '../xdm/items.js';
import { NODE, one } from '../xdm/sequence-type.js';
import { check } from '../xpath3/check/check.js';
import type { Context } from '../xpath3/check/context.js';
import { contextNode } from '../xpath3/check/paths.js';
import { Reference } from '../xpath3/expressions/basic.js';
import { type Expression, located, Variable } from '../xpath3/expressions/expression.js';
import { Focus } from '../xpath3/expressions/loops.js';
import type { Syntax } from '../xpath3/syntax/ast.js';
import { parseExpression } from '../xpath3/syntax/parser.js';
import { readBody } from '../xslt3/instructions/body.js';
import { bindingValue } from '../xslt3/instructions/variables.js';
import { declaredType } from '../xslt3/link/declare.js';
import type { GlobalVariable, XsltContext } from '../xslt3/link/model.js';
import type { Stylesheet } from '../xslt3/link/stylesheet.js';
import type { StyleElement } from '../xslt3/read/element.js';
import type { SchemaElement } from './element.js';
import { type PathPrefix, SharedPaths } from './shared-paths.js';
import { Remembered, Units } from './units.js';

type Refer = (context: Context) => Expression;

/** Checks a schema's expressions. A rule's variables and shared paths become cells, so its tests can be generated apart. */
export class Expressions {
  readonly units: Units;
  readonly paths = new SharedPaths((path) => this.nameOf(path));
  private readonly locals = new Map<Variable, Refer>();
  private readonly pathNames = new Map<PathPrefix, QName>();
  private readonly namedPaths = new Map<string, Refer>();

  constructor(private readonly stylesheet: Stylesheet) {
    this.units = new Units(stylesheet);
  }

  parse(site: SchemaElement, attribute: string): Syntax {
    const { limits } = this.stylesheet.environment;
    return site.reading(attribute, () => parseExpression(site.required(attribute), site, limits));
  }

  check(
    context: XsltContext,
    attribute: string,
    syntax = this.parse(context.site as SchemaElement, attribute),
  ): Expression {
    const shared = context.host.isPlain ? syntax : this.paths.rewrite(syntax);
    return context.site.reading(attribute, () => check(shared, context));
  }

  /** The context after a variable of a rule. */
  declare(outer: XsltContext, element: StyleElement): XsltContext {
    const focus = outer.focus as Focus;
    const context = outer.at(element);
    const isPlain = element.attributes.has('value') && declaredType(element) === undefined;
    const value = located(element.node, isPlain ? this.check(context, 'value') : bindingValue(context, readBody));
    const id = this.units.cell(focus, value);
    const variables = focus.isPositional ? focus.variables : [focus.item];
    const token = new Variable(value.type);
    this.locals.set(
      token,
      () =>
        new Remembered(
          id,
          value,
          variables.map((each) => new Reference(each)),
          false,
        ),
    );
    return outer.bind(`!let ${element.expanded('name')}`, token);
  }

  /** A shared path, a variable of the rule, or one of the pattern. */
  variable(name: string, context: Context): Expression | undefined {
    const refer = this.namedPaths.get(name) ?? this.locals.get(context.local(`!let ${name}`) as Variable);
    if (refer !== undefined) return refer(context);
    const { components, references, packages } = this.stylesheet;
    for (let above = context.site as StyleElement | undefined; above !== undefined; above = above.parent) {
      const element = (above as SchemaElement).variables?.get(name);
      const global = element && components.find((each) => each.element === element);
      if (global !== undefined && global !== packages[0].current) return references.variable(global as GlobalVariable);
    }
    return undefined;
  }

  /** A variable whose name no schema can write. */
  private nameOf(path: PathPrefix): Syntax {
    let name = this.pathNames.get(path);
    if (name === undefined) {
      name = new QName('', `path ${this.pathNames.size}`, '');
      this.pathNames.set(path, name);
      const focus = new Focus(one(NODE));
      let value: Expression | undefined;
      let id = '';
      this.namedPaths.set(name.expanded, (context) => {
        value ??= check(this.paths.definition(path, { kind: 'context' }), context.withFocus(focus));
        id ||= this.units.cell(focus, value);
        return new Remembered(
          id,
          value,
          [path.isAbsolute ? check({ kind: 'root' }, context) : contextNode(context)],
          true,
        );
      });
    }
    return { kind: 'variable', name, offset: 0 };
  }
}
