import type { Kind } from '../tree/kind.js';
import { type Code, identifier, join, js, type Operand, word } from './code.js';

export const MACHINE: Code = word`machine`;
export const TREE: Code = word`tree`;
const NEW_LINE = js`\n`;
const CLOSE = js`}`;

/**
 * Collects the source of one generated function. The result is a factory: called with a machine, it looks up the
 * names and helpers that the function uses, so the source holds nothing that is peculiar to one machine.
 * A language says which helpers there are, and how its units are named.
 */
export class Unit<Helper extends string, Key> {
  /** Whether the function calls a template or a stylesheet function. */
  makesCalls = false;
  /** The variables declared so far: a measure of the function's stack frame. */
  locals = 0;
  private statements: Code[] = [];
  private readonly prologue: Code[] = [];
  private readonly shared = new Map<string, Code>();
  private serial = 0;

  emit(statement: Code): void {
    this.statements.push(statement);
  }

  block(head: Code, body: () => void): void {
    this.emit(js`${head}{`);
    body();
    this.emit(CLOSE);
  }

  /** A block that the body can leave with the statement that it is given. */
  escapable(body: (leave: Code) => void): void {
    const label = identifier(this.serial++);
    this.block(js`${label}:`, () => body(js`break ${label};`));
  }

  /** Holds back the statements that `body` emits, and returns them if there are any. */
  capture<T>(body: () => T): { statements: Code | undefined; result: T } {
    const outer = this.statements;
    this.statements = [];
    const result = body();
    const statements = this.statements.length > 0 ? join(this.statements, NEW_LINE) : undefined;
    this.statements = outer;
    return { statements, result };
  }

  /** The statements that `body` emits. */
  body(body: () => void): Code {
    return this.capture(body).statements ?? js``;
  }

  fresh(): Code {
    this.locals++;
    return identifier(this.serial++);
  }

  /** Names are never reused, and V8 compiles `var` faster than `let`. */
  variable(initial: Operand): Code {
    const name = this.fresh();
    this.emit(js`var ${name}=${initial};`);
    return name;
  }

  /** Evaluates an expression here and now, so that it can be used more than once. */
  hold(expression: Code): Code {
    return expression.atomic ? expression : this.variable(expression);
  }

  /** A value that is made when the unit is linked, and belongs to one place in it. Unlike `const`, `var` is read with no check. */
  own(expression: Code): Code {
    const name = identifier(this.serial++);
    this.prologue.push(js`var ${name}=${expression};`);
    return name;
  }

  /** A value that is made when the unit is linked. */
  constant(expression: Code): Code {
    return this.once(expression.source, () => this.own(expression));
  }

  helper(name: Helper): Code {
    return this.once(name, () => this.own(js`runtime[${name}]`));
  }

  call(name: Helper, ...operands: Operand[]): Code {
    return js`${this.helper(name)}(${operands})`;
  }

  /** An instance of a runtime class that belongs to one place in the unit. */
  instance(name: Helper, ...operands: Operand[]): Code {
    return this.own(js`new ${this.helper(name)}(${operands})`);
  }

  type(kind: Kind, local: string, uri: string): Code {
    return this.constant(js`tree.names.type(${kind},${local},${uri})`);
  }

  name(kind: Kind, prefix: string, local: string, uri: string): Code {
    return this.constant(js`tree.names.name(${kind},${prefix},${local},${uri})`);
  }

  /** The function of another unit, which is generated when this expression is first evaluated. */
  link(key: Key): Code {
    const id = JSON.stringify(key);
    return this.once(id, () => {
      const name = identifier(this.serial++);
      this.prologue.push(js`var ${name};`);
      return js`(${name}??=machine.link(${id}))`;
    });
  }

  /** The factory for a function expression. */
  finish(definition: Code): Code {
    const prologue = join(this.prologue, NEW_LINE);
    return js`(function(machine,tree,runtime){"use strict";\n${prologue}\nreturn (${definition});})`;
  }

  private once(key: string, make: () => Code): Code {
    let code = this.shared.get(key);
    if (code === undefined) {
      code = make();
      this.shared.set(key, code);
    }
    return code;
  }
}
