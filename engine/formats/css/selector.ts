import { isTraversal, type PseudoSelector, parse, type Selector } from 'css-what';
import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { attributeTest, literal, lowerCased, positionTest, selectorError, typeTest } from './tests.js';

/** For each combinator, the step from its left to its right, and the step back. */
const COMBINATORS: Record<string, { forth: string; back: string } | undefined> = {
  descendant: { forth: 'descendant::*', back: 'ancestor::*' },
  child: { forth: '*', back: 'parent::*' },
  adjacent: { forth: 'following-sibling::*[1]', back: 'preceding-sibling::*[1]' },
  sibling: { forth: 'following-sibling::*', back: 'preceding-sibling::*' },
};

const FORM_CONTROL = "contains(' button input select textarea optgroup option fieldset ', concat(' ', name(), ' '))";
const LINK = '(self::a or self::area) and @href';

const FIXED_PSEUDO_CLASSES = new Map([
  ['root', 'not(parent::*)'],
  ['scope', 'not(parent::*)'],
  ['empty', 'not(* or text())'],
  ['link', LINK],
  ['any-link', LINK],
  ['checked', 'self::input[@checked] or self::option[@selected]'],
  ['disabled', `${FORM_CONTROL} and @disabled`],
  ['enabled', `${FORM_CONTROL} and not(@disabled)`],
  ['required', `${FORM_CONTROL} and @required`],
]);

const POSITIONAL = /^(first|last|only|nth|nth-last)-(child|of-type)$/;

/** Simple selectors that apply to one element, and the combinator before them. */
interface Compound {
  readonly combinator: { forth: string; back: string };
  readonly selectors: Selector[];
}

function compoundsOf(selector: Selector[]): Compound[] {
  const compounds: Compound[] = [];
  for (const part of selector) {
    const name = isTraversal(part) ? part.type : 'descendant';
    const combinator = COMBINATORS[name];
    if (combinator === undefined) throw selectorError(`the ${name} combinator is not supported in a selector`);
    if (isTraversal(part) || compounds.length === 0) compounds.push({ combinator, selectors: [] });
    if (!isTraversal(part)) compounds[compounds.length - 1].selectors.push(part);
  }
  if (compounds.length > 0 && compounds.every(({ selectors }) => selectors.length > 0)) return compounds;
  throw selectorError('the selector is empty, or has nothing after a combinator');
}

class Translator {
  constructor(private readonly html: boolean) {}

  /** The elements that the selectors find from the context node. */
  paths(list: Selector[][], start: string): string {
    const step = ({ combinator, selectors }: Compound): string => `${combinator.forth}[${this.compound(selectors)}]`;
    return list.map((selector) => start + compoundsOf(selector).map(step).join('/')).join(' | ');
  }

  /** Whether the context element matches one of the selectors. */
  private matches(list: Selector[][]): string {
    const extend = (left: string, { combinator, selectors }: Compound): string =>
      this.compound(selectors) + (left && ` and ${combinator.back}[${left}]`);
    return list.map((selector) => compoundsOf(selector).reduce(extend, '')).join(' or ');
  }

  private compound(selectors: Selector[]): string {
    return selectors.map((selector) => this.simple(selector, selectors[0])).join(' and ');
  }

  private simple(selector: Selector, first: Selector): string {
    if (selector.type === 'tag' || selector.type === 'universal') return typeTest(selector, this.html);
    if (selector.type === 'attribute') return attributeTest(selector, this.html);
    if (selector.type === 'pseudo') return `(${this.pseudoClass(selector, first)})`;
    throw selectorError('a pseudo-element selects no node', 'use XPath to select text or attributes');
  }

  private pseudoClass({ name, data }: PseudoSelector, first: Selector): string {
    const fixed = FIXED_PSEUDO_CLASSES.get(name);
    if (fixed !== undefined && data === null) return fixed;
    if (Array.isArray(data)) {
      if (name === 'has') return this.paths(data, '');
      if (name === 'not') return `not(${this.matches(data)})`;
      if (name === 'is' || name === 'where' || name === 'matches') return this.matches(data);
    } else if (POSITIONAL.test(name) && name.startsWith('nth') === (data !== null)) {
      return this.position(name, data ?? '1', first);
    } else if (name === 'contains' && data !== null) return `contains(., ${literal(data)})`;
    else if (name === 'lang' && data !== null) {
      const language = "(ancestor-or-self::*/@*[name() = 'lang' or name() = 'xml:lang'])[last()]";
      const range = data.trim().replace(/^(["'])(.*)\1$/, '$2');
      return `starts-with(concat(${lowerCased(language)}, '-'), ${literal(`${range.toLowerCase()}-`)})`;
    }
    throw selectorError(`the pseudo-class :${shown(name)}${data === null ? '' : '()'} is not supported`);
  }

  private position(name: string, argument: string, first: Selector): string {
    const [, formula, among] = /^(.*?)(?:\sof\s(.*))?$/s.exec(argument) as (string | undefined)[];
    const tests = among === undefined ? [] : [`(${this.matches(parse(among.trim()))})`];
    if (name.endsWith('of-type')) {
      if (first.type !== 'tag') throw selectorError(`:${name} needs an element name before it, as in p:${name}`);
      tests.push(typeTest(first, this.html));
    }
    const filter = tests.map((test) => `[${test}]`).join('');
    if (!name.includes('last')) tests.push(positionTest(formula ?? '', `preceding-sibling::*${filter}`));
    if (/last|only/.test(name)) tests.push(positionTest(formula ?? '', `following-sibling::*${filter}`));
    return tests.join(' and ');
  }
}

/** An XPath 1.0 expression for the elements that a CSS selector matches. With `html`, names match in any case. */
export function cssToXPath(selector: string, { html }: { html: boolean }): string {
  try {
    const list = parse(selector.trim());
    if (list.length === 0) throw selectorError('the selector is empty');
    return new Translator(html).paths(list, '/');
  } catch (cause) {
    if (cause instanceof XsltError) throw cause;
    const reason = cause instanceof RangeError ? 'it is nested too deeply' : (cause as Error).message;
    throw new XsltError('XPATH_SYNTAX', `"${shown(selector)}" is not a CSS selector: ${shown(reason)}`, { cause });
  }
}
