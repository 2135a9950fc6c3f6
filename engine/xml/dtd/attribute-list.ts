import { shown } from '../../base/characters.js';
import type { DocumentInfo } from '../../tree/tree.js';
import { type Located, malformed } from '../place.js';
import type { Spelling } from '../spellings.js';
import { normalizeAttribute } from './attribute-text.js';
import type { Dtd } from './dtd.js';
import { attributeDefinition, matchEnd, paddedName, paddedToken, simpleDefinitions, skipBlanks } from './grammar.js';

export interface AttributeRule {
  readonly name: string;
  /** As declared: `CDATA`, `ID`, an enumeration and so on. */
  readonly type: string;
  /** The default. */
  readonly value: string | undefined;
  /** The document that last used the default, with the name's spelling and the value's index in that tree. */
  usedIn: DocumentInfo | undefined;
  spelling: Spelling | undefined;
  valueIndex: number;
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

  constructor(private readonly dtd: Dtd) {}

  /** `text` is what follows the element's name in an ATTLIST declaration. */
  declare(text: string, where: Located, isInExternalMarkup: boolean): void {
    const simpleEnd = matchEnd(simpleDefinitions(), text, 0);
    if (skipBlanks(text, simpleEnd) === text.length) this.postponed += text.slice(0, simpleEnd);
    else this.complete().read(text, where, isInExternalMarkup);
  }

  complete(): this {
    if (this.postponed !== '') this.read(this.postponed, undefined, false);
    this.postponed = '';
    return this;
  }

  /** Without `where`, the text has been checked. */
  private read(text: string, where: Located | undefined, isInExternalMarkup: boolean): void {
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
          ? normalizeAttribute(this.dtd, value, where, isInExternalMarkup)
          : value.replace(/[\t\n\r]/g, ' ');
        if (type !== 'CDATA') value = collapseSpaces(value);
      }
      if (this.rules.has(name)) continue;
      const rule: AttributeRule = { name, type, value, usedIn: undefined, spelling: undefined, valueIndex: 0 };
      this.rules.set(name, rule);
      if (value !== undefined) this.defaults.push(rule);
      if (type !== 'CDATA') this.hasTypes = true;
    }
  }
}
