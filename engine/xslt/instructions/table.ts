import { js } from '../../codegen/code.js';
import { splitExpandedName } from '../../runtime/qualified-names.js';
import { expandedName, XSLT_NAMESPACE } from '../../tree/names.js';
import { instructionHint } from '../../xpath/hints.js';
import { applyInherited, checkAttributes } from '../attributes.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, enter, notLast } from '../emit.js';
import type { Reading } from '../expressions.js';
import type { Instruction } from '../model.js';
import { applyImports, applyTemplates } from './apply-templates.js';
import { callTemplate } from './call-template.js';
import { computedAttribute, computedElement } from './computed.js';
import { choose, conditional } from './conditional.js';
import { copy, copyOf } from './copy.js';
import { documentElements } from './document.js';
import { forEach } from './for-each.js';
import { EXSLT_FUNCTIONS, functionResult } from './function-result.js';
import { comment, processingInstruction } from './leaves.js';
import { libxsltElements } from './libxslt.js';
import { literalElement } from './literal-element.js';
import { message } from './message.js';
import { number } from './number.js';
import { computedText, text } from './text.js';

export type Reader = (element: StyleElement, reading: Reading) => Instruction;

const NUMBER_ATTRIBUTES = 'level count from value format lang letter-value grouping-separator grouping-size';

function makeTables(): { xslt: Map<string, { read: Reader; attributes: string[] }>; extensions: Map<string, Reader> } {
  const rows: [local: string, read: Reader, attributes: string][] = [
    ['apply-imports', applyImports, ''],
    ['apply-templates', applyTemplates, 'select mode'],
    ['attribute', computedAttribute, 'name namespace'],
    ['call-template', callTemplate, 'name'],
    ['choose', choose, ''],
    ['comment', comment, ''],
    ['copy', copy, 'use-attribute-sets'],
    ['copy-of', copyOf, 'select'],
    ['element', computedElement, 'name namespace use-attribute-sets'],
    ['for-each', forEach, 'select'],
    ['if', conditional, 'test'],
    ['message', message, 'terminate'],
    ['number', number, NUMBER_ATTRIBUTES],
    ['processing-instruction', processingInstruction, 'name'],
    ['text', text, 'disable-output-escaping'],
    ['value-of', computedText, 'select disable-output-escaping'],
  ];
  return {
    xslt: new Map(rows.map(([local, read, attributes]) => [local, { read, attributes: attributes.split(' ') }])),
    extensions: new Map([...documentElements(), [`{${EXSLT_FUNCTIONS}}result`, functionResult], ...libxsltElements()]),
  };
}

let made: ReturnType<typeof makeTables> | undefined;

function tables(): ReturnType<typeof makeTables> {
  made ??= makeTables();
  return made;
}

/** Where the XSLT elements that are not instructions belong. */
const PLACES = new Map([
  ['param', 'at the top level or at the start of a template'],
  ['sort', 'in xsl:apply-templates or at the start of xsl:for-each'],
  ['with-param', 'in xsl:call-template or xsl:apply-templates'],
  ['when', 'in xsl:choose'],
  ['otherwise', 'in xsl:choose'],
  ...'template import include output key attribute-set decimal-format namespace-alias strip-space preserve-space'
    .split(' ')
    .map((local): [string, string] => [local, 'at the top level']),
]);

/** element-available() */
export function isInstruction(name: string): boolean {
  const [uri, local] = splitExpandedName(name);
  if (uri !== XSLT_NAMESPACE) return tables().extensions.has(name);
  return tables().xslt.has(local) || local === 'variable' || local === 'fallback';
}

/** XSLT 1.0, section 15. */
function unknownInstruction(element: StyleElement, reading: Reading, hint: string | undefined): Instruction {
  const fallbacks = element
    .children()
    .filter((child): child is StyleElement => typeof child !== 'string' && child.is('fallback'));
  const bodies = fallbacks.map((fallback) => readBody(fallback, reading));
  return {
    textOnly: false,
    emit(context) {
      const { unit } = context;
      for (const body of bodies) unit.block(js``, () => emitBody(body, notLast(context)));
      if (bodies.length > 0) return;
      const problem = `${element.name.text} is not an instruction that this processor has, and it has no xsl:fallback`;
      enter(element, context);
      if (element.name.uri === XSLT_NAMESPACE && context.declarations.habits.lenientStylesheets) {
        unit.emit(js`machine.warn(${problem},at);`);
      } else unit.emit(js`${unit.call('fail', 'TRANSFORM_FAILED', problem, hint)};`);
    },
  };
}

export function readInstruction(element: StyleElement, reading: Reading): Instruction {
  const { problems, stylesheet } = reading;
  const { uri, local, text: written } = element.name;
  const { xslt, extensions } = tables();
  if (uri !== XSLT_NAMESPACE) {
    const { habits } = stylesheet;
    applyInherited(element, problems, habits);
    if (uri === '' || !element.extensions.has(habits.rootNamesPrefixes ? element.name.prefix : uri))
      return literalElement(element, reading);
    return (
      extensions.get(expandedName(uri, local))?.(element, reading) ?? unknownInstruction(element, reading, undefined)
    );
  }
  const known = xslt.get(local);
  if (known !== undefined) {
    checkAttributes(element, known.attributes, problems);
    return known.read(element, reading);
  }
  const drafted = element.forwards || stylesheet.habits.hasDocumentInstruction;
  const later = drafted ? extensions.get(expandedName(uri, local)) : undefined;
  if (later !== undefined) return later(element, reading);
  const place = PLACES.get(local);
  const hint = place === undefined ? instructionHint(local, [...xslt.keys(), 'variable', ...PLACES.keys()]) : undefined;
  if (place === undefined) problems.questionable(element, `${written} is not an XSLT 1.0 instruction`, { hint });
  else if (!element.forwards) problems.invalid(element, `${written} can stand only ${place}`);
  return unknownInstruction(element, reading, hint);
}
