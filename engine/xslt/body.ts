import { limitExceeded } from '../limits.js';
import { appended, EMPTY_LIST } from '../lists.js';
import { checkAttributes, requiredName } from './attributes.js';
import { isBlank, type StyleElement } from './element.js';
import { isLocal, optionalExpression, type Reading } from './expressions.js';
import { readInstruction } from './instructions/table.js';
import { textInstruction } from './instructions/text.js';
import { variableInstruction } from './instructions/variable.js';
import type { Binding, Body, TemplateContent } from './model.js';

type Children = readonly (StyleElement | string)[];

function isAbsent(element: StyleElement, { stylesheet }: Reading): boolean {
  return (
    element.is('fallback') ||
    (stylesheet.habits.dropsEmptyText && element.is('text') && element.children().length === 0)
  );
}

/** Reads a template (XSLT 1.0, section 7): the children of an element, or those that are given. */
export function readBody(parent: StyleElement, outer: Reading, children: Children = parent.children()): Body {
  let instructions: Body = EMPTY_LIST;
  if (children.length === 0) return instructions;
  const { limits } = outer.stylesheet;
  if (outer.nesting >= limits.nesting) {
    outer.problems.add(parent, limitExceeded('nesting', limits));
    return instructions;
  }
  let reading: Reading = outer.with({ nesting: outer.nesting + 1 });
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (typeof child === 'string') instructions = appended(instructions, textInstruction(child, false));
    else if (child.is('variable')) {
      const binding = readBinding(child, reading);
      instructions = appended(instructions, variableInstruction(binding));
      reading = declare(binding, reading);
    } else if (!isAbsent(child, reading)) instructions = appended(instructions, readInstruction(child, reading));
  }
  return instructions;
}

export function readBinding(element: StyleElement, reading: Reading): Binding {
  const { problems } = reading;
  checkAttributes(element, ['name', 'select'], problems);
  const name = requiredName(element, problems);
  const select = optionalExpression(element, 'select', reading);
  const children = element.children();
  if (select === undefined) return { name, element, select, content: readBody(element, reading, children) };
  if (children.some((child) => typeof child !== 'string' || !isBlank(child))) {
    problems.questionable(element, `${element.name.text} cannot have both a select attribute and content`);
  }
  return { name, element, select, content: EMPTY_LIST };
}

function declare({ name, element }: Binding, reading: Reading): Reading {
  if (isLocal(name, reading)) {
    const hint = 'a variable cannot be changed: give the new value another name';
    reading.problems.questionable(element, `$${name} is already defined in this template`, { attribute: 'name', hint });
  }
  return reading.with({ locals: { name, outer: reading.locals } });
}

/** Splits off the XSLT elements of one name that stand first among an element's children. */
export function leading(
  parent: StyleElement,
  local: string,
  skipsText = false,
): { first: StyleElement[]; rest: Children } {
  const children = parent.children();
  const first: StyleElement[] = [];
  let next = 0;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (typeof child === 'string' ? !skipsText && !isBlank(child) : !child.is(local)) break;
    if (typeof child === 'string') continue;
    first.push(child);
    next = index + 1;
  }
  return { first, rest: next === 0 ? children : children.slice(next) };
}

/** The content of xsl:template or func:function. */
export function readParametersAndBody(element: StyleElement, outer: Reading): TemplateContent {
  const { first, rest } = leading(element, 'param', outer.stylesheet.habits.lenientStylesheets);
  let reading = outer;
  const parameters = first.map((child) => {
    const binding = readBinding(child, reading);
    reading = declare(binding, reading);
    return binding;
  });
  return { parameters, body: readBody(element, reading, rest) };
}
