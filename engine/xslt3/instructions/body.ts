import { suggestion } from '../../base/likeness.js';
import { limitExceeded } from '../../base/limits.js';
import { TREE } from '../../codegen/unit.js';
import { expandedName } from '../../tree/names.js';
import { BOOLEAN, MANY } from '../../xdm/sequence-type.js';
import { failure, Literal, Nothing, Primitive, Reference } from '../../xpath3/expressions/basic.js';
import { concatenation, conditional, Let, variableFor } from '../../xpath3/expressions/control.js';
import { type Expression, located, type Variable } from '../../xpath3/expressions/expression.js';
import { declaredName } from '../link/declare.js';
import type { XsltContext } from '../link/model.js';
import type { StyleElement } from '../read/element.js';
import { validate } from '../read/prepare.js';
import { VOCABULARY } from '../read/vocabulary.js';
import { type ReadBody, type Reader, selectOrBody } from './context.js';
import { readChoose, readForEach, readFork, readIf, readSequence } from './control.js';
import { readCopy, readCopyOf } from './copy.js';
import { readEvaluate } from './evaluate.js';
import { EXTENSION_READERS } from './extensions.js';
import { readAnalyzeString, readForEachGroup } from './grouping.js';
import { readBreak, readIterate, readNextIteration } from './iterate.js';
import { readLiteralElement } from './literal-element.js';
import { readMap, readMapEntry } from './maps.js';
import { readMerge, readSourceDocument } from './merge.js';
import { readAssert, readMessage } from './message.js';
import { readAttribute, readComment, readDocument, readElement, readInstruction, readNamespace } from './nodes.js';
import { readNumber } from './number.js';
import { readResultDocument } from './result-document.js';
import { readPerformSort } from './sort.js';
import { readApplyTemplates, readCallTemplate, readNextMatch } from './templates.js';
import { literalText, readText, readValueOf } from './text.js';
import { readTry } from './try.js';
import { bindingValue } from './variables.js';

const readWherePopulated: Reader = (context, body) => {
  const content = body(context);
  return new Primitive(
    { item: content.type.item, least: 0, most: MANY },
    [content],
    (e, items) => e.call('populated', TREE, items),
    { forms: ['list'] },
  );
};

const READERS: Readonly<Record<string, Reader>> = {
  'analyze-string': readAnalyzeString,
  'apply-imports': readNextMatch,
  'apply-templates': readApplyTemplates,
  assert: readAssert,
  attribute: readAttribute,
  break: readBreak,
  'call-template': readCallTemplate,
  choose: readChoose,
  comment: readComment,
  copy: readCopy,
  'copy-of': readCopyOf,
  document: readDocument,
  element: readElement,
  evaluate: readEvaluate,
  // Its static expressions are evaluated, though it is not used.
  fallback: ({ site }) => site.children && new Nothing(),
  'for-each': readForEach,
  'for-each-group': readForEachGroup,
  fork: readFork,
  if: readIf,
  iterate: readIterate,
  map: readMap,
  'map-entry': readMapEntry,
  merge: readMerge,
  message: readMessage,
  namespace: readNamespace,
  'next-iteration': readNextIteration,
  'next-match': readNextMatch,
  number: readNumber,
  'on-empty': (context, body) => selectOrBody(context, body, 'XTSE3185'),
  'on-non-empty': (context, body) => selectOrBody(context, body, 'XTSE3185'),
  'perform-sort': readPerformSort,
  'processing-instruction': readInstruction,
  'result-document': readResultDocument,
  sequence: readSequence,
  'source-document': readSourceDocument,
  text: readText,
  try: readTry,
  'value-of': readValueOf,
  'where-populated': readWherePopulated,
};

/** An instruction that is not known is replaced by its xsl:fallback children (XSLT 3.0, section 24.2.3). */
function fallbackOf(context: XsltContext): Expression {
  const { site } = context;
  const { text, local } = site.name;
  const fallbacks = site.children.filter(
    (child): child is StyleElement => typeof child !== 'string' && child.is('fallback'),
  );
  if (site.isXslt && (!site.isForwards || fallbacks.length === 0)) {
    if (VOCABULARY.has(local))
      site.fail(
        'XTSE0010',
        `${text} cannot stand in ${site.parent?.name.text}${local === 'param' || local === 'sort' ? ', or not here' : ''}`,
      );
    site.fail(
      'XTSE0010',
      `there is no instruction ${text}`,
      undefined,
      suggestion(local, Object.keys(READERS), 'xsl:'),
    );
  }
  if (fallbacks.length === 0)
    return failure('XTDE1450', `there is no extension instruction ${text}`, 'give it an xsl:fallback');
  return concatenation(fallbacks.map((each) => readBody(context.at(each))));
}

export function readInstructionAt(context: XsltContext): Expression {
  const { site } = context;
  const { uri, local } = site.name;
  const isExtension = site.extensions.has(uri) && !site.isXslt;
  const usual = site.isXslt ? Object.hasOwn(READERS, local) && READERS[local] : readLiteralElement;
  const read = isExtension ? EXTENSION_READERS.get(expandedName(uri, local)) : usual;
  if (read && !isExtension) validate(site);
  const instruction = located(
    site.node,
    site.reading(undefined, () => (read ? read(context, readBody) : fallbackOf(context))),
  );
  return context.host.stylesheet.options.probes?.instruction(instruction, context) ?? instruction;
}

/** A variable, or another child of a sequence constructor. */
interface Part {
  readonly value: Expression;
  readonly variable?: Variable;
  readonly element?: StyleElement;
}

function assemble(parts: readonly Part[]): Expression {
  let items: Expression[] = [];
  for (const { value, variable } of parts.toReversed()) {
    if (variable === undefined) items.push(value);
    else items = [new Let(variable, value, concatenation(items.reverse()))];
  }
  return concatenation(items.reverse());
}

const isConditional = ({ element }: Part): boolean =>
  element !== undefined && (element.is('on-empty') || element.is('on-non-empty'));

/** With xsl:on-empty or xsl:on-non-empty, the other instructions are evaluated first (XSLT 3.0, section 8.4.4). */
function assembleConditional(parts: readonly Part[]): Expression {
  const onEmpty = parts.find(({ element }) => element?.is('on-empty'));
  if (onEmpty !== undefined && onEmpty !== parts.findLast(({ element }) => !element?.is('fallback')))
    onEmpty.element?.fail('XTSE0010', 'xsl:on-empty must come last');
  const held = parts.map(
    (part): Part => (isConditional(part) || part.variable ? part : { ...part, variable: variableFor(part.value) }),
  );
  const result = (index: number): Expression =>
    parts[index].variable
      ? new Nothing()
      : held[index].variable
        ? new Reference(held[index].variable as Variable)
        : parts[index].value;
  const others = (): Expression =>
    concatenation(parts.flatMap((part, index) => (isConditional(part) ? [] : result(index))));
  const isEmpty = parts.every(isConditional)
    ? new Literal(true)
    : new Primitive(BOOLEAN, [others()], (e, items) => e.call('areVacuous', TREE, items), { forms: ['list'] });
  const all = concatenation(parts.flatMap((part, index) => (part === onEmpty ? [] : result(index))));
  return assemble([
    ...held.filter(({ variable }) => variable),
    { value: conditional(isEmpty, onEmpty?.value ?? others(), all) },
  ]);
}

export const readBody: ReadBody = (outer, start = 0, end = undefined) => {
  const { site, host } = outer;
  let depth = 0;
  for (let above = site.parent; above !== undefined; above = above.parent) depth++;
  if (depth > host.limits.nesting) throw site.placed(limitExceeded('nesting', host.limits));
  const { probes } = host.stylesheet.options;
  let context = outer;
  const parts = site.children.slice(start, end).map((child): Part => {
    if (typeof child === 'string') {
      const text = located(site.node, literalText(context, child));
      return { value: probes?.text(text, context) ?? text };
    }
    const inner = context.at(child);
    const attempt = (read: () => Expression): Expression =>
      host.stylesheet.attempt(read) ?? failure('XTSE0010', 'the stylesheet has errors');
    if (!child.is('variable')) return { value: attempt(() => readInstructionAt(inner)), element: child };
    const value = attempt(() => {
      validate(child);
      if (child.has('visibility') || child.flag('static'))
        child.fail('XTSE0090', 'only a global variable can be static or have a visibility');
      const bound = bindingValue(inner, readBody);
      return probes?.instruction(bound, inner) ?? bound;
    });
    const variable = variableFor(value);
    context = context.bind(declaredName(child), variable);
    return { value, variable };
  });
  const body = parts.some(isConditional) ? assembleConditional(parts) : assemble(parts);
  return probes?.body(body, outer) ?? body;
};
