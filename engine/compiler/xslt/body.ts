import { limitExceeded } from '../../base/limits.js';
import { appended, EMPTY_LIST } from '../../base/lists.js';
import { checkAttributes, misplaced, requiredName } from './attributes.js';
import { isBlank, type StyleElement } from './element.js';
import { isLocal, optionalExpression, type Reading } from './expressions.js';
import { readInstruction } from './instructions/table.js';
import { textInstruction } from './instructions/text.js';
import { variableInstruction } from './instructions/variable.js';
import type { Binding, Body, TemplateContent } from './model.js';
import { Tolerance } from './problems.js';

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
  const { limits, settings } = outer.stylesheet;
  const { instrumentation } = settings;
  if (children.length === 0) return instrumentation?.body(instructions, parent) ?? instructions;
  if (outer.nesting >= limits.nesting) {
    outer.problems.refuse(parent, limitExceeded('nesting', limits));
    return instructions;
  }
  let reading: Reading = outer.with({ nesting: outer.nesting + 1 });
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (typeof child === 'string') {
      const text = textInstruction(child, false);
      instructions = appended(instructions, instrumentation?.text(text, parent) ?? text);
    } else if (child.is('variable')) {
      const binding = reading.problems.contain(
        () => readBinding(child, reading),
        (select, invalid) => ({ ...invalid, select }),
      );
      const variable = variableInstruction(binding);
      instructions = appended(instructions, instrumentation?.instruction(variable, child) ?? variable);
      reading = declare(binding, reading);
    } else if (!isAbsent(child, reading)) instructions = appended(instructions, readInstruction(child, reading));
  }
  return instrumentation?.body(instructions, parent) ?? instructions;
}

export function readBinding(element: StyleElement, reading: Reading): Binding {
  const { problems } = reading;
  checkAttributes(element, ['name', 'select'], problems);
  const name = requiredName(element, problems);
  const select = optionalExpression(element, 'select', reading);
  const children = element.children();
  if (select === undefined) return { name, element, select, content: readBody(element, reading, children) };
  if (children.some((child) => typeof child !== 'string' || !isBlank(child))) {
    problems.tolerate(
      element.is('variable') ? Tolerance.Compat | Tolerance.Forwards : Tolerance.Any,
      element,
      `${element.name.text} cannot have both a select attribute and content`,
    );
  }
  return { name, element, select, content: EMPTY_LIST };
}

function declare({ name, element }: Binding, reading: Reading): Reading {
  if (isLocal(name, reading)) {
    const hint = 'a variable cannot be changed: give the new value another name';
    reading.problems.tolerate(Tolerance.Any, element, `$${name} is already defined in this template`, {
      attribute: 'name',
      hint,
    });
  }
  return reading.with({ locals: { name, outer: reading.locals } });
}

/** Splits off the xsl:param or xsl:sort elements that stand first among an element's children, or after only text. */
export function leading(
  parent: StyleElement,
  local: 'param' | 'sort',
  { problems, stylesheet }: Reading,
): { first: StyleElement[]; rest: Children } {
  const children = parent.children();
  const first: StyleElement[] = [];
  let next = 0;
  let followsText = false;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (typeof child === 'string') followsText ||= !isBlank(child);
    else if (child.is(local)) {
      const tolerance = Tolerance.Forwards | (local === 'param' ? Tolerance.Habitual : Tolerance.Xsltproc);
      if (followsText) problems.tolerate(tolerance, child, misplaced(child));
      first.push(child);
      next = index + 1;
    } else break;
  }
  if (next === 0) return { first, rest: children };
  const keepsText = followsText && !(local === 'param' && stylesheet.habits.stumblesOnStrays);
  return {
    first,
    rest: keepsText
      ? children.filter((child, index) => index >= next || typeof child === 'string')
      : children.slice(next),
  };
}

/** The content of xsl:template or func:function. */
export function readParametersAndBody(element: StyleElement, outer: Reading): TemplateContent {
  const { first, rest } = leading(element, 'param', outer);
  let reading = outer;
  const parameters = first.map((child) => {
    const binding = readBinding(child, reading);
    reading = declare(binding, reading);
    return binding;
  });
  return { parameters, body: readBody(element, reading, rest) };
}
