import { EMPTY_LIST } from '../../../base/lists.js';
import { ROOT } from '../../xpath/ast.js';
import { alternativesOf, defaultPriority } from '../../xpath/pattern.js';
import { checkAttributes, declaredName, modeOf, requiredName } from '../attributes.js';
import { readBody, readParametersAndBody } from '../body.js';
import type { StyleElement } from '../element.js';
import { optionalPattern, type Reading } from '../expressions.js';
import type { Template, TemplateContent } from '../model.js';
import { Tolerance } from '../problems.js';
import { Usage } from '../usage.js';

const PRIORITY = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)\s*$/;

type ContentReader = (element: StyleElement, reading: Reading) => TemplateContent;

class DeclaredTemplate implements Template {
  readonly usage = new Usage();
  parameters: readonly string[] = EMPTY_LIST;

  constructor(
    readonly index: number,
    readonly element: StyleElement,
    readonly mode: string | undefined,
    private readonly reading: Reading,
    private readonly read: ContentReader,
  ) {}

  content(): TemplateContent {
    return this.read(this.element, this.reading.with({ usage: this.usage }));
  }
}

function addTemplate(
  element: StyleElement,
  mode: string | undefined,
  reading: Reading,
  read: ContentReader = readParametersAndBody,
): Template {
  const { stylesheet } = reading;
  const template = new DeclaredTemplate(stylesheet.templates.length, element, mode, reading, read);
  stylesheet.templates.push(template);
  if (mode !== undefined) stylesheet.mode(mode).usage.calls(template.usage);
  return template;
}

function checkContent(template: Template): void {
  template.parameters = template.content().parameters.map(({ name }) => name);
}

export function declaredTwice(tolerance: Tolerance, element: StyleElement, name: string, { problems }: Reading): void {
  const fault = `${element.name.text} "${name}" is declared twice at the same import precedence`;
  problems.tolerate(tolerance, element, fault, { attribute: 'name' });
}

/** Enters a declaration under its name, over any of lower import precedence. `tolerance` is for one of the same. */
export function register<Declared extends { element: StyleElement }>(
  declared: Map<string, Declared>,
  name: string,
  declaration: Declared,
  reading: Reading,
  tolerance: Tolerance = Tolerance.None,
): void {
  const { element } = declaration;
  if (name !== '' && declared.get(name)?.element.level === element.level)
    declaredTwice(tolerance, element, name, reading);
  declared.set(name, declaration);
}

export function declareTemplate(element: StyleElement, reading: Reading): () => void {
  const { problems, stylesheet } = reading;
  checkAttributes(element, ['match', 'name', 'priority', 'mode'], problems);
  const [isRule, isNamed] = [element.attribute('match') !== undefined, element.attribute('name') !== undefined];
  if (!isRule && !isNamed) problems.refuse(element, 'xsl:template needs the attribute "match" or "name"');
  if (!isRule && element.attribute('mode') !== undefined)
    problems.ignored(element, 'a mode means nothing on a template with no match');
  const mode = isRule ? problems.contain(() => modeOf(element, problems, Tolerance.Xsltproc)) : undefined;
  const template = addTemplate(element, mode, reading);
  if (isNamed) {
    const name = isRule
      ? declaredName(element, problems, Tolerance.None, Tolerance.Lenient)
      : requiredName(element, problems);
    register(stylesheet.namedTemplates, name, template, reading);
  }
  const written = element.attribute('priority');
  const priority = written !== undefined && PRIORITY.test(written) ? Number(written) : undefined;
  if (written !== undefined && priority === undefined) {
    problems.tolerate(Tolerance.Any, element, `priority must be a number, not "${written}"`, { attribute: 'priority' });
  }
  return () => {
    const match = problems.contain(
      () => optionalPattern(element, 'match', reading),
      () => undefined,
    );
    for (const pattern of match === undefined ? [] : alternativesOf(match)) {
      stylesheet
        .mode(template.mode ?? '')
        .rules.push({ template, pattern, priority: priority ?? defaultPriority(pattern) });
    }
    checkContent(template);
  };
}

/** A literal result element as the stylesheet (XSLT 1.0, section 2.3). */
export function declareSimplified(element: StyleElement, reading: Reading): () => void {
  const template = addTemplate(element, '', reading, (_, inner) => ({
    parameters: [],
    body: readBody(element, inner, [element]),
  }));
  return () => {
    reading.stylesheet.mode('').rules.push({ template, pattern: ROOT, priority: defaultPriority(ROOT) });
    checkContent(template);
  };
}

/** func:function */
export function declareFunction(element: StyleElement, reading: Reading): () => void {
  const name = declaredName(element, reading.problems, Tolerance.Xsltproc, Tolerance.Xsltproc);
  if (name !== '' && !name.startsWith('{'))
    reading.problems.tolerate(Tolerance.Xsltproc, element, `the function name "${name}" needs a prefix`);
  const template = addTemplate(element, undefined, reading.with({ owner: 'function' }));
  register(reading.stylesheet.functions, name, template, reading);
  return () => checkContent(template);
}
