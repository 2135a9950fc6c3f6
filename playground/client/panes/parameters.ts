import { element, make } from '../dom.js';

type Values = Readonly<Record<string, string>>;

/** A field's text is a string as it stands, so a default that is a string is shown in the same way. */
function placeholderOf(select: string | undefined): string {
  const literal = /^\s*(?:'([^']*)'|"([^"]*)"|(-?[\d.]+))\s*$/.exec(select ?? '""');
  return literal ? (literal[1] ?? literal[2] ?? literal[3]) : `the value of ${select}`;
}

/** A field for each parameter that the stylesheet declares. An empty field leaves its parameter at the default. */
export class ParameterFields {
  private given: Values | undefined;
  private drawn = '';

  constructor(private readonly onChange: (values: Values) => void) {}

  draw(declared: readonly { name: string; select?: string }[], values: Values): void {
    const drawing = JSON.stringify(declared);
    if (drawing === this.drawn && values === this.given) return;
    [this.drawn, this.given] = [drawing, values];
    const defaults = new Map(declared.toReversed().map(({ name, select }) => [name, select]));
    const given = new Map(Object.entries(values));
    const names = [...new Set([...declared.map(({ name }) => name), ...given.keys()])];
    element('parameter-count').textContent = names.length === 0 ? '' : `${names.length}`;
    element('parameters').replaceChildren(...names.map((name) => this.field(name, given, defaults.get(name))));
  }

  private field(name: string, given: Map<string, string>, select: string | undefined): HTMLElement {
    const input = make('input', {
      name,
      placeholder: placeholderOf(select),
      value: given.get(name) ?? '',
      spellcheck: false,
      autocapitalize: 'off',
    });
    input.oninput = () => {
      if (input.value === '') given.delete(name);
      else given.set(name, input.value);
      this.given = Object.fromEntries(given);
      this.onChange(this.given);
    };
    return make('label', {}, make('span', {}, `$${name}`), input);
  }
}
