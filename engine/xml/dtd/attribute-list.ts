import { shown } from '../../base/characters.js';
import { malformed } from '../place.js';
import { normalizeAttribute } from './attribute-text.js';
import { attributeDefinition, matchEnd, paddedName, paddedToken, simpleDefinitions, skipBlanks } from './grammar.js';
import type { DtdInput } from './input.js';

export interface AttributeRule {
  readonly name: string;
  /** As declared: `CDATA`, `ID`, an enumeration and so on. */
  readonly type: string;
  /** The default. */
  readonly value: string | undefined;
}

/** The further normalization of values whose type is not CDATA. */
export function collapseSpaces(value: string): string {
  return value.includes(' ') ? value.replace(/ +/g, ' ').replace(/^ | $/g, '') : value;
}

function hasValidChoices(type: string): boolean {
  if (!type.endsWith(')')) return true;
  const choice = type[0] === '(' ? paddedToken() : paddedName();
  const choices = type.slice(type.indexOf('(') + 1, -1).split('|');
  return choices.every((text) => choice.test(text));
}

/** The attributes declared for one element. Most are only checked until a document uses the element. */
export class AttributeList {
  readonly rules = new Map<string, AttributeRule>();
  readonly defaults: AttributeRule[] = [];
  /** Whether any type is not CDATA. */
  hasTypes = false;
  /** Well-formed definitions, free of references, that are not in `rules` yet. */
  private postponed = '';

  /** `text` is what follows the element's name in an ATTLIST declaration. */
  declare(text: string, where: DtdInput, isInExternalMarkup: boolean): void {
    const simpleEnd = matchEnd(simpleDefinitions(), text, 0);
    if (skipBlanks(text, simpleEnd) === text.length) this.postponed += text.slice(0, simpleEnd);
    else this.complete().read(text, where, isInExternalMarkup);
  }

  addMissing(later: AttributeList | undefined): void {
    this.complete();
    for (const rule of later?.complete().rules.values() ?? []) this.add(rule);
  }

  complete(): this {
    if (this.postponed !== '') this.read(this.postponed, undefined, false);
    this.postponed = '';
    return this;
  }

  /** Without `where`, the text has been checked. */
  private read(text: string, where: DtdInput | undefined, isInExternalMarkup: boolean): void {
    const pattern = attributeDefinition();
    for (let at = 0; ; at = pattern.lastIndex) {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (match === null || (where !== undefined && !hasValidChoices(match[2]))) {
        const rest = text.slice(skipBlanks(text, at));
        if (rest === '' || where === undefined) return;
        const message = `expected an attribute's name, type and default, but found "${shown(rest.replace(/\s+/g, ' '))}"`;
        throw malformed(message, where.place());
      }
      const name = match[1];
      const type = match[2];
      let value: string | undefined = match[3]?.slice(1, -1);
      if (value !== undefined) {
        value = where
          ? normalizeAttribute(where.dtd, value, where, isInExternalMarkup)
          : value.replace(/[\t\n\r]/g, ' ');
        if (type !== 'CDATA') value = collapseSpaces(value);
      }
      this.add({ name, type, value });
    }
  }

  /** The first definition of a name is the one that holds. */
  private add(rule: AttributeRule): void {
    if (this.rules.has(rule.name)) return;
    this.rules.set(rule.name, rule);
    if (rule.value !== undefined) this.defaults.push(rule);
    if (rule.type !== 'CDATA') this.hasTypes = true;
  }
}
