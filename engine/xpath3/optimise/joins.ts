import { js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { freeVariables } from '../expressions/closure.js';
import type { Emitter } from '../expressions/emitter.js';
import { Expression, isCreative, type Order, Role, type Variable } from '../expressions/expression.js';
import { formOfItem, typed, type Value } from '../expressions/forms.js';
import type { Filter } from '../expressions/loops.js';
import { placeVariables } from './variables.js';

/** The items of a list that may pass `KEY = PROBE`. The filter around it still tests them. */
class Candidates extends Expression {
  constructor(
    items: Expression,
    private readonly item: Variable,
    key: Expression,
    probe: Expression,
  ) {
    super({ ...items.type, least: 0 }, [items, key, probe]);
  }

  override role(index: number): Role {
    return index === 0 ? Role.Once : Role.Apart;
  }

  override get binds(): readonly Variable[] {
    return [this.item];
  }

  override get order(): Order {
    return this.operands[0].order;
  }

  value(e: Emitter): Value {
    const [base, key, probe] = this.operands;
    const index = e.unit.instance('JoinIndex', MACHINE);
    const items = e.unit.variable(e.as(base, 'sequence'));
    e.unit.block(js`if(${index}.isWanted(${items}))`, () => {
      const wanted = e.unit.hold(e.as(probe, 'sequence'));
      const item = e.unit.fresh();
      e.bind(this.item, { code: item, form: formOfItem(this.item.type.item) === 'node' ? 'node' : 'item' });
      e.emit(js`${items}=${index}.candidates(${items},${wanted},${e.nested([item], () => e.as(key, 'sequence'))});`);
    });
    return typed(items, this.type);
  }
}

/** Lets a filter over a list that stays the same use an index, if its predicate starts with an equality. */
export function indexJoin(filter: Filter): void {
  const [base] = filter.operands;
  if (!base.isHeld || base.type.most <= 1 || filter.focus.isPositional) return;
  const equality = filter.equality?.();
  if (equality === undefined || equality.sides.some(isCreative)) return;
  const { item, sides } = equality;
  const [key, probe] = freeVariables(sides[0]).has(item) ? sides : sides.toReversed();
  const ofKey = freeVariables(key);
  if (ofKey.size > 1 || !ofKey.has(item) || freeVariables(probe).has(item)) return;
  filter.operands[0] = new Candidates(base, item, placeVariables(key), placeVariables(probe));
}
