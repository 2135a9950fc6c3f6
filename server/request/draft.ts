import { badRequest, noDocument, PART_HINT, Refusal } from '../base/problem.js';
import type { Input, Parameter, Task, Upload } from '../work/task.js';
import { FIELDS, type FieldValues, isField, pairsOf, quoted, setField } from './fields.js';
import { optionsOf } from './options.js';

const PARAMETER_NAME = /^(\{[^{}]*\})?[\p{L}_][\p{L}\p{M}\p{N}_.·-]*$/u;
const MOST_STEPS = 100;
const MOST_SCHEMAS = 32;
/** These say what to transform; every other field says how. */
const INPUT_FIELDS = ['sourceUrl', 'stylesheetName', 'stylesheetUrl'];

/** Whether a name is one that people try for the stylesheet, such as `xslt` or `XSL`. */
export const isStylesheetWord = (name: string): boolean => /^(xslt?|style(sheet)?)[_-]?(file|text)?$/i.test(name);

function remote(field: string, url: string | undefined): Input | undefined {
  if (url === undefined) return undefined;
  if (!URL.canParse(url)) throw badRequest(`${field} must be an absolute URL, not ${quoted(url)}`);
  if (/^https?:/i.test(url)) return { url };
  throw new Refusal({ status: 403, code: 'ACCESS_DENIED', detail: `${field} must be an http or https URL` });
}

function onlyOne<T>(what: string, ...given: (T | undefined)[]): T | undefined {
  const present = given.filter((each) => each !== undefined);
  if (present.length > 1) throw badRequest(`the ${what} is given in more than one way`);
  return present[0];
}

/** What a request has said so far, in its query string and its body. */
export class Draft {
  readonly fields: FieldValues = {};
  source: Upload | undefined;
  stylesheet: Upload | undefined;
  files: Upload[] | undefined;
  private parameters: Map<string, Parameter> | undefined;
  private namespaces: [string, string][] | undefined;
  private hasOptions = false;

  /** Takes a field, `param.NAME` or `ns.PREFIX`. Returns false for any other name. */
  trySet(name: string, value: unknown): boolean {
    if (name.startsWith('param.')) this.setParameter(name.slice('param.'.length), value);
    else if (name.startsWith('ns.')) this.setNamespace(name.slice('ns.'.length), value);
    else if (!isField(name)) return false;
    else {
      setField(this.fields, name, value);
      this.hasOptions ||= !INPUT_FIELDS.includes(name);
    }
    return true;
  }

  set(name: string, value: unknown): void {
    if (this.trySet(name, value)) return;
    const hint = `a stylesheet's parameter is param.NAME; the fields are ${Object.keys(FIELDS).join(', ')}`;
    throw badRequest(`there is no field ${quoted(name)}`, isStylesheetWord(name) ? PART_HINT : hint);
  }

  setParameter(name: string, value: unknown): void {
    if (!PARAMETER_NAME.test(name)) {
      throw badRequest(`${quoted(name)} is not a parameter name`, 'a name in a namespace is written {uri}name');
    }
    if (typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value)) {
      throw badRequest(`the parameter ${quoted(name)} must be a string, a number or a boolean`);
    }
    this.parameters ??= new Map();
    if (this.parameters.has(name)) throw badRequest(`the parameter ${quoted(name)} is given twice`);
    this.parameters.set(name, value as Parameter);
  }

  setNamespace(prefix: string, uri: unknown): void {
    if (typeof uri !== 'string') throw badRequest(`the namespace of ${quoted(prefix)} must be a string`);
    this.namespaces ??= [];
    this.namespaces.push([prefix, uri]);
  }

  toTask(action: Task['action']): Task {
    const { fields } = this;
    if (fields.parameters !== undefined) {
      for (const [name, value] of pairsOf('parameters', fields.parameters)) this.setParameter(name, value);
    }
    const named = fields.stylesheetName === undefined ? undefined : { named: fields.stylesheetName };
    const fetched = remote('stylesheetUrl', fields.stylesheetUrl);
    const stylesheet = onlyOne<Task['stylesheet']>('stylesheet', this.stylesheet, named, fetched);
    const source = onlyOne('document', this.source, remote('the source', fields.sourceUrl));
    const mayStartAlone = action === 'transform' && stylesheet !== undefined;
    if (source === undefined && action !== 'check' && !mayStartAlone) throw noDocument();
    if (stylesheet !== undefined && (action === 'query' || action === 'convert' || action === 'validate')) {
      throw badRequest(`/${action} takes no stylesheet`);
    }
    // What is absent stays absent, since every member costs time on the way to a thread.
    const task: { -readonly [Key in keyof Task]: Task[Key] } = { action, source, stylesheet };
    if (this.files) task.files = this.files;
    if (fields.then?.length) {
      if (action !== 'transform') throw badRequest(`/${action} takes no then`);
      if (fields.then.length > MOST_STEPS) throw badRequest(`then has more than ${MOST_STEPS} steps`);
      task.laterSteps = fields.then;
    }
    if (this.parameters) task.parameters = [...this.parameters];
    if (action === 'validate' || (fields.schema ?? fields.phase) !== undefined)
      task.validation = this.validation(action);
    if (action === 'query') task.query = this.query();
    else if ((fields.xpath ?? fields.css ?? fields.as ?? this.namespaces) !== undefined) {
      throw badRequest('xpath, css, as and namespaces are for /query');
    }
    return this.hasOptions
      ? {
          ...task,
          from: fields.from as Task['from'],
          envelope: fields.envelope,
          options: optionsOf(action === 'validate' ? { ...fields, to: undefined } : fields),
        }
      : task;
  }

  private validation(action: Task['action']): Task['validation'] {
    const { schema: schemas = [], phase, to = 'json' } = this.fields;
    if (schemas.length > MOST_SCHEMAS) throw badRequest(`a request may name ${MOST_SCHEMAS} schemas at most`);
    if (action === 'transform' && schemas.length > 0) return { schemas, phase };
    if (action !== 'validate') throw badRequest('schema is for /validate, /transform and /jobs, and phase needs it');
    if (to === 'xml' || to === 'xhtml') throw badRequest('for /validate, to is json, text, svrl, junit or html');
    return { schemas, phase, to: to as 'json' };
  }

  private query(): Task['query'] {
    const { xpath, css, as } = this.fields;
    const expression = onlyOne('expression', xpath, css);
    if (expression === undefined) throw badRequest('there is no expression: give xpath or css');
    const namespaces = this.namespaces && Object.fromEntries(this.namespaces);
    return { expression, css: css !== undefined, namespaces, as: as as 'text' | undefined };
  }
}
