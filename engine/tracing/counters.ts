import { js } from '../codegen/code.js';
import type { StyleElement } from '../compiler/xslt/element.js';
import type { Body, BodyContext, Instruction } from '../compiler/xslt/model.js';
import type { Instrumentation } from '../compiler/xslt/options.js';
import { EXSLT_FUNCTIONS } from '../runtime/machine/extension-names.js';

/** How often an element ran. A `branch` is the content of xsl:if, xsl:when or xsl:otherwise. */
export interface Counter {
  readonly kind: 'template' | 'instruction' | 'branch';
  readonly element: StyleElement;
  /** Its place in `Counters.counts`. */
  readonly index: number;
}

function kindOfBody(parent: StyleElement): Counter['kind'] | undefined {
  if (parent.is('if') || parent.is('when') || parent.is('otherwise')) return 'branch';
  const isFunction = parent.name.uri === EXSLT_FUNCTIONS && parent.name.local === 'function';
  return parent.is('template') || isFunction ? 'template' : undefined;
}

/** Makes one stylesheet count what it runs. Its program must have `counts` among its helpers. */
export class Counters implements Instrumentation {
  readonly needsFragments: boolean = false;
  readonly counts: number[] = [];
  /** An element is read more than once, and has the same counter each time. */
  private readonly known = new Map<string, Counter>();

  /** Complete once the stylesheet has been read. */
  get all(): Counter[] {
    return [...this.known.values()].sort((left, right) => left.element.node - right.element.node);
  }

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
    const key = `${kind} ${element.node}`;
    const counter = this.known.get(key) ?? { kind, element, index: this.counts.push(0) - 1 };
    this.known.set(key, counter);
    const emit = ({ unit, stylesheet }: BodyContext): undefined => {
      if (stylesheet.lookAhead === undefined) unit.emit(js`${unit.constant(js`runtime.counts`)}[${counter.index}]++;`);
    };
    return { textOnly: true, emit };
  }
}
