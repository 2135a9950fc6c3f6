/** The selectors that look at one element alone, as XPath conditions on it. */
import type { AttributeSelector, TagSelector, UniversalSelector } from 'css-what';
import { parse as parseFormula } from 'nth-check';
import { isNCName, shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { escapeName } from '../../base/escaped-names.js';

export function selectorError(message: string, hint?: string): XsltError {
  return new XsltError('XPATH_SYNTAX', message, { hint });
}

/** XPath 1.0 has no escapes in strings. */
export function literal(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}

const asciiLower = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

export function lowerCased(expression: string): string {
  return `translate(${expression}, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz')`;
}

function checkedPrefix(prefix: string): string {
  if (isNCName(prefix)) return prefix;
  throw selectorError(`"${shown(prefix)}" in the selector is not a namespace prefix`);
}

/** HTML names are lower case, but for those of SVG, which are matched as the selector spells them. */
function spellings(name: string, html: boolean): string[] {
  return [...new Set([name, html ? asciiLower(name) : name])];
}

/** `dc\:title` is the way to name a prefixed node where no prefixes are declared to the selector. */
function nameTest(name: string, html: boolean, accessor: string): string {
  const tests = spellings(name, html).flatMap((spelling) => [
    `${accessor} = '${escapeName(spelling)}'`,
    ...(spelling.includes(':') ? [`name() = ${literal(spelling)}`] : []),
  ]);
  return `(${tests.join(' or ')})`;
}

/** As in CSS with no default namespace, a name without a prefix matches in any namespace. */
export function typeTest(selector: TagSelector | UniversalSelector, html: boolean): string {
  const tests = selector.type === 'tag' ? [nameTest(selector.name, html, 'local-name()')] : [];
  if (selector.namespace === '') tests.push("namespace-uri() = ''");
  else if (selector.namespace !== null && selector.namespace !== '*') {
    tests.push(`self::${checkedPrefix(selector.namespace)}:*`);
  }
  return tests.join(' and ') || 'true()';
}

function valueTest(action: string, subject: string, value: string): string {
  const text = literal(value);
  if (action === 'equals' || action === 'not') return `${subject} = ${text}`;
  if (action === 'hyphen') return `starts-with(concat(${subject}, '-'), ${literal(`${value}-`)})`;
  if (value === '') return 'false()';
  if (action === 'start') return `starts-with(${subject}, ${text})`;
  if (action === 'any') return `contains(${subject}, ${text})`;
  if (action === 'end') return `substring(${subject}, string-length(.) - ${[...value].length - 1}) = ${text}`;
  if (/[ \t\r\n\f]/.test(value)) return 'false()';
  return `contains(concat(' ', normalize-space(${subject}), ' '), ${literal(` ${value} `)})`;
}

export function attributeTest(selector: AttributeSelector, html: boolean): string {
  const { name, namespace, action, value } = selector;
  const axis = namespace && namespace !== '*' ? `@${checkedPrefix(namespace)}:*` : '@*';
  const attribute = `${axis}[${nameTest(name, html, namespace ? 'local-name()' : 'name()')}]`;
  if (action === 'exists') return attribute;
  const test =
    selector.ignoreCase === true
      ? valueTest(action, lowerCased('.'), asciiLower(value))
      : valueTest(action, '.', value);
  return action === 'not' ? `not(${attribute}[${test}])` : `${attribute}[${test}]`;
}

/** Whether an element that comes after these siblings stands at a place that the formula, `an+b`, names. */
export function positionTest(formula: string, siblings: string): string {
  let step: number;
  let offset: number;
  try {
    [step, offset] = parseFormula(formula);
  } catch {
    throw selectorError(`"${shown(formula)}" in the selector is not a formula such as 2n+1, odd or 3`);
  }
  if (step === 0) return offset === 1 ? `not(${siblings})` : `count(${siblings}) = ${BigInt(offset - 1)}`;
  const distance = `(count(${siblings}) - ${BigInt(offset - 1)})`;
  return `${distance} ${step > 0 ? '>=' : '<='} 0 and ${distance} mod ${BigInt(step)} = 0`;
}
