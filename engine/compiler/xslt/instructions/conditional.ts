import { js } from '../../../codegen/code.js';
import type { Expression } from '../../xpath/ast.js';
import { emitBoolean } from '../../xpath/emit.js';
import { checkAttributes, childrenAmong } from '../attributes.js';
import { readBody } from '../body.js';
import { isBlank, type StyleElement } from '../element.js';
import { emitBody, enter, isTextOnly } from '../emit.js';
import { type Reading, requiredExpression } from '../expressions.js';
import type { Body, BodyContext, Instruction } from '../model.js';
import { Tolerance } from '../problems.js';

interface Branch {
  readonly element: StyleElement;
  /** Undefined for xsl:otherwise. */
  readonly test: Expression | undefined;
  readonly body: Body;
}

function readBranch(element: StyleElement, reading: Reading): Branch {
  const test = element.is('otherwise') ? undefined : requiredExpression(element, 'test', reading);
  return { element, test, body: readBody(element, reading) };
}

function emitBranch({ element, test, body }: Branch, context: BodyContext, after?: () => void): void {
  const head = test === undefined ? js`` : js`if(${emitBoolean(test, enter(element, context))})`;
  context.unit.block(head, () => {
    emitBody(body, context);
    after?.();
  });
}

export function conditional(element: StyleElement, reading: Reading): Instruction {
  const branch = readBranch(element, reading);
  return { textOnly: isTextOnly(branch.body), emit: (context) => void emitBranch(branch, context) };
}

/** How many branches stand before the first thing that is none, if that follows a branch. */
function branchesBeforeStray(element: StyleElement): number | undefined {
  const children = element.children().filter((child) => typeof child !== 'string' || !isBlank(child));
  const stray = children.findIndex(
    (child) => typeof child === 'string' || !(child.is('when') || child.is('otherwise')),
  );
  return stray > 0 ? stray : undefined;
}

export function choose(element: StyleElement, reading: Reading): Instruction {
  const { problems } = reading;
  const children = childrenAmong(element, ['when', 'otherwise'], problems);
  if (!children.some((child) => child.is('when')))
    problems.tolerate(Tolerance.Any, element, 'xsl:choose needs an xsl:when');
  const branches = children.map((child, index) => {
    const isWhen = child.is('when');
    checkAttributes(child, isWhen ? ['test'] : [], problems);
    if (!isWhen && index < children.length - 1)
      problems.tolerate(Tolerance.Any, child, 'xsl:otherwise must be the last in xsl:choose');
    return readBranch(child, reading);
  });
  if (reading.stylesheet.habits.stumblesOnStrays) branches.length = branchesBeforeStray(element) ?? branches.length;
  return {
    textOnly: branches.every(({ body }) => isTextOnly(body)),
    emit(context) {
      const { unit } = context;
      unit.escapable((leave) => {
        for (const branch of branches) emitBranch(branch, context, () => unit.emit(leave));
      });
    },
  };
}
