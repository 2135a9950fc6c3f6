import { element, make } from '../dom.js';

/** A field for each parameter that the stylesheet declares. An empty field leaves its parameter at the default. */
export class ParameterFields {
  private given = new Map<string, string>();
  private drawn = '';

  constructor(private readonly onChange: () => void) {}

  get values(): Record<string, string> {
    return Object.fromEntries(this.given);
  }

  set values(values: Readonly<Record<string, string>>) {
    this.given = new Map(Object.entries(values));
    this.drawn = '';
  }

  declare(declared: readonly { name: string; select?: string }[]): void {
    const defaults = new Map(declared.toReversed().map(({ name, select }) => [name, select]));
    const names = [...new Set([...declared.map(({ name }) => name), ...this.given.keys()])];
    const drawing = JSON.stringify(declared);
    if (drawing === this.drawn) return;
    this.drawn = drawing;
    element('parameter-count').textContent = names.length === 0 ? '' : `${names.length}`;
    element('parameters').replaceChildren(...names.map((name) => this.field(name, defaults.get(name))));
  }

  private field(name: string, placeholder = ''): HTMLElement {
    const input = make('input', {
      name,
      placeholder,
      value: this.given.get(name) ?? '',
      spellcheck: false,
      autocapitalize: 'off',
    });
    input.oninput = () => {
      if (input.value === '') this.given.delete(name);
      else this.given.set(name, input.value);
      this.onChange();
    };
    return make('label', {}, make('span', {}, `$${name}`), input);
  }
}
