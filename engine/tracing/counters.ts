import { type Code, js } from '../codegen/code.js';
import type { StyleElement } from '../compiler/xslt/element.js';
import type { Body, BodyContext, Instruction } from '../compiler/xslt/model.js';
import type { Instrumentation } from '../compiler/xslt/options.js';
import { EXSLT_FUNCTIONS } from '../core/machine/extension-names.js';
import type { Name } from '../tree/names.js';

/** An element of a stylesheet, as either compiler has it. */
export interface CountedElement {
  readonly node: number;
  readonly name: Name;
  readonly parent: CountedElement | undefined;
  is(local: string): boolean;
}

/** How often an element ran. A `branch` is the content of xsl:if, xsl:when or xsl:otherwise. */
export interface Counter {
  readonly kind: 'template' | 'instruction' | 'branch';
  readonly element: CountedElement;
  /** Its place in `Counters.counts`. */
  readonly index: number;
}

export function kindOfBody(parent: CountedElement): Counter['kind'] | undefined {
  if (parent.is('if') || parent.is('when') || parent.is('otherwise')) return 'branch';
  const isFunction = parent.name.uri === EXSLT_FUNCTIONS && parent.name.local === 'function';
  return parent.is('template') || parent.is('function') || isFunction ? 'template' : undefined;
}

/** The counters of one stylesheet. Its program must have `counts` among its helpers. */
export class CounterTable {
  readonly counts: number[] = [];
  /** An element is read more than once, and has the same counter each time. */
  private readonly known = new Map<string, Counter>();

  /** Complete once the stylesheet has been read. */
  get all(): Counter[] {
    return [...this.known.values()].sort((left, right) => left.element.node - right.element.node);
  }

  /** Gives the statement that counts, for a unit. */
  protected counter(kind: Counter['kind'], element: CountedElement): (unit: { constant(code: Code): Code }) => Code {
    const key = `${kind} ${element.node}`;
    const counter = this.known.get(key) ?? { kind, element, index: this.counts.push(0) - 1 };
    this.known.set(key, counter);
    return (unit) => js`${unit.constant(js`runtime.counts`)}[${counter.index}]++;`;
  }
}

/** Makes a stylesheet of XSLT 1.0 count what it runs. */
export class Counters extends CounterTable implements Instrumentation {
  readonly needsFragments: boolean = false;

  instruction(instruction: Instruction, element: StyleElement): Instruction {
    const count = this.counting('instruction', element);
    return {
      textOnly: instruction.textOnly,
      emit(context) {
        count.emit(context);
        return instruction.emit(context);
      },
    };
  }

  text(instruction: Instruction, _parent: StyleElement): Instruction {
    return instruction;
  }

  body(body: Body, parent: StyleElement): Body {
    const kind = kindOfBody(parent);
    return kind === undefined ? body : [this.counting(kind, parent), ...body];
  }

  private counting(kind: Counter['kind'], element: StyleElement): Instruction {
    const count = this.counter(kind, element);
    const emit = ({ unit, stylesheet }: BodyContext): undefined => {
      if (stylesheet.lookAhead === undefined) unit.emit(count(unit));
    };
    return { textOnly: true, emit };
  }
}
