import { Kind } from '../../tree/kind.js';
import type { Name } from '../../tree/names.js';
import type { Tree } from '../../tree/tree.js';

/** Stands between the values of a field that a record has more than once. */
export const BETWEEN_VALUES = '; ';

const NOT_BLANK = /[^ \t\r\n]/;

/** An element or attribute at one path from the record. */
class Field {
  /** -1 until it has had a value. */
  column = -1;
  private readonly inner = new Map<string, Field>();
  /** The same, found without making a string. */
  private readonly byName = new Map<Name, Field>();

  constructor(readonly path: string) {}

  below(name: Name, mark: '' | '@'): Field {
    const known = this.byName.get(name);
    if (known !== undefined) return known;
    const step = mark + name.text;
    let field = this.inner.get(step);
    if (field === undefined) {
      field = new Field(this.path === '' ? step : `${this.path}/${step}`);
      this.inner.set(step, field);
    }
    this.byName.set(name, field);
    return field;
  }
}

/** Finds the columns of records as they come: one for each attribute, and for each element that holds text. */
export class Fields {
  private readonly record = new Field('');
  private readonly paths: string[] = [];
  private recordName = '';

  get count(): number {
    return this.paths.length;
  }

  /** An attribute goes without its `@`, which would start a formula. */
  get headings(): string[] {
    const taken = new Set(this.paths);
    return this.paths.map((path) => {
      if (path === '') return taken.has(this.recordName) ? `${this.recordName} (text)` : this.recordName;
      const plain = path.replace('@', '');
      return plain !== path && taken.has(plain) ? `${plain} (attribute)` : plain;
    });
  }

  /** By column, as many as are known by now. */
  valuesOf(tree: Tree, record: number): (string | undefined)[] {
    const values = new Array<string | undefined>(this.paths.length);
    this.recordName ||= tree.name(record).text;
    const open: Field[] = [];
    const ends: number[] = [];
    for (let node = record, last = tree.end[record]; node < last; node++) {
      if (tree.kind(node) !== Kind.Element) continue;
      for (; node >= (ends.at(-1) ?? last); ends.pop()) open.pop();
      const field = open.at(-1)?.below(tree.name(node), '') ?? this.record;
      const content = node + 1 + tree.size[node];
      for (let attribute = node + 1; attribute < content; attribute++) {
        this.put(values, field.below(tree.name(attribute), '@'), tree.value(attribute));
      }
      if (node !== record && content === node + 1 && tree.end[node] === node + 2 && tree.kind(content) === Kind.Text) {
        this.put(values, field, tree.value(content));
        continue;
      }
      let hasElements = false;
      let hasText = false;
      for (let child = content; child < tree.end[node]; child = tree.end[child]) {
        if (tree.kind(child) === Kind.Element) hasElements = true;
        else if (tree.kind(child) === Kind.Text) hasText ||= NOT_BLANK.test(tree.value(child));
      }
      const isEmptyField = !hasElements && tree.size[node] === 0 && node !== record;
      if (hasText || isEmptyField) this.put(values, field, tree.stringValue(node));
      if (hasElements) {
        open.push(field);
        ends.push(tree.end[node]);
      }
    }
    return values;
  }

  private put(values: (string | undefined)[], field: Field, value: string): void {
    if (field.column < 0) field.column = this.paths.push(field.path) - 1;
    const earlier = values[field.column];
    values[field.column] = earlier === undefined ? value : earlier + BETWEEN_VALUES + value;
  }
}
