import { js } from '../../../codegen/code.js';
import { EXSLT_FUNCTIONS } from '../../../core/machine/extension-names.js';
import { splitExpandedName } from '../../../core/values/qualified-names.js';
import { expandedName, XSLT_NAMESPACE } from '../../../tree/names.js';
import { instructionHint } from '../../xpath/hints.js';
import { applyInherited, checkAttributes, misplaced, PLACES } from '../attributes.js';
import { readBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBody, enter, failingInstruction, notLast } from '../emit.js';
import type { Reading } from '../expressions.js';
import type { Instruction } from '../model.js';
import { Tolerance } from '../problems.js';
import { applyImports, applyTemplates } from './apply-templates.js';
import { callTemplate } from './call-template.js';
import { computedAttribute, computedElement } from './computed.js';
import { choose, conditional } from './conditional.js';
import { copy, copyOf } from './copy.js';
import { documentElements } from './document.js';
import { forEach } from './for-each.js';
import { functionResult } from './function-result.js';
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

/** element-available() */
export function isInstruction(name: string): boolean {
  const [uri, local] = splitExpandedName(name);
  if (uri !== XSLT_NAMESPACE) return tables().extensions.has(name);
  return tables().xslt.has(local) || local === 'variable' || local === 'fallback';
}

function fallbacksOf(element: StyleElement): StyleElement[] {
  return element.children().filter((child): child is StyleElement => typeof child !== 'string' && child.is('fallback'));
}

/** XSLT 1.0, section 15. */
function unknownInstruction(element: StyleElement, reading: Reading, hint: string | undefined): Instruction {
  const bodies = fallbacksOf(element).map((fallback) => readBody(fallback, reading));
  return {
    textOnly: false,
    emit(context) {
      const { unit } = context;
      for (const body of bodies) unit.block(js``, () => emitBody(body, notLast(context)));
      if (bodies.length > 0) return;
      const problem = `${element.name.text} is not an instruction that this processor has, and it has no xsl:fallback`;
      enter(element, context);
      if (element.name.uri === XSLT_NAMESPACE && context.stylesheet.habits.overlooksFaults) {
        unit.emit(js`machine.warn(${problem},at);`);
      } else unit.emit(js`${unit.call('fail', 'TRANSFORM_FAILED', problem, hint)};`);
    },
  };
}

export function readInstruction(element: StyleElement, reading: Reading): Instruction {
  const instruction = reading.problems.contain(
    () => readByName(element, reading),
    (failure) => failingInstruction(element, failure),
  );
  return reading.stylesheet.settings.instrumentation?.instruction(instruction, element) ?? instruction;
}

function readByName(element: StyleElement, reading: Reading): Instruction {
  const { problems, stylesheet } = reading;
  const { uri, local } = element.name;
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
  if (!PLACES.has(local)) return readLaterInstruction(element, reading);
  const isLate = local === 'param' || (local === 'sort' && element.parent?.is('for-each'));
  if (!element.forwards)
    problems.invalidate(isLate ? Tolerance.Xsltproc : Tolerance.Lenient, element, misplaced(element));
  return unknownInstruction(element, reading, undefined);
}

/** An element in the XSLT namespace that XSLT 1.0 does not have. */
function readLaterInstruction(element: StyleElement, reading: Reading): Instruction {
  const { problems, stylesheet } = reading;
  const { uri, local, text: written } = element.name;
  const { xslt, extensions } = tables();
  const drafted = extensions.get(expandedName(uri, local));
  if (drafted !== undefined && stylesheet.habits.hasDocumentInstruction) return drafted(element, reading);
  const hint = instructionHint(local, [...xslt.keys(), 'variable', ...PLACES.keys()]);
  const fault = `${written} is not an XSLT 1.0 instruction`;
  const hasMeaning =
    drafted !== undefined || fallbacksOf(element).length > 0 || problems.overlooks(Tolerance.Any, element);
  if (hasMeaning) problems.tolerate(Tolerance.Any, element, fault, { hint });
  else problems.invalidate(Tolerance.Any, element, fault, { hint });
  return drafted?.(element, reading) ?? unknownInstruction(element, reading, hint);
}
