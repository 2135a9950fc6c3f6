import { badRequest } from '../base/problem.js';

export interface Field {
  readonly type: 'string' | 'boolean' | 'list';
  readonly describe: string;
  readonly choices?: readonly string[];
}

const text = (describe: string, ...choices: string[]): Field => ({
  type: 'string',
  describe,
  choices: choices.length > 0 ? choices : undefined,
});
const toggle = (describe: string): Field => ({ type: 'boolean', describe });

/** What may stand in the query string, in a multipart field and in a JSON request alike. */
export const FIELDS = {
  sourceUrl: text('The URL of the document'),
  stylesheetName: text('A file of --stylesheets, with or without its extension, or a bundled stylesheet'),
  stylesheetUrl: text('The URL of the stylesheet'),
  // biome-ignore lint/suspicious/noThenProperty: it is never a function, so nothing takes the fields for a promise
  then: { type: 'list', describe: 'A stylesheet to apply to the result: a file of the request, or a named one' },
  parameters: text('Parameters in the form a=1;b=2'),
  envelope: toggle('Answer with JSON that holds the result, the messages and the secondary documents'),
  engine: text('The engine', 'auto', 'native', 'saxon', 'xslt-processor'),
  xsltVersion: text("Which of the native engine's compilers runs", '1.0', '3.0'),
  compat: text('Give the results of another processor', 'libxslt', 'browser'),
  strict: toggle('Refuse a stylesheet with any fault, even one that other processors tolerate'),
  failOnWarning: toggle('Make the first warning an error, with the code and status of its cause'),
  initialTemplate: text('The named template to start with; the document is then optional'),
  initialMode: text('The mode to start in'),
  schema: {
    type: 'list',
    describe: 'A schema to check the document against: a file of the request or of --stylesheets',
  },
  phase: text('The phase of the Schematron rules'),
  xinclude: toggle('Process XInclude'),
  from: text("The document's format, where its media type or name does not tell", 'xml', 'html', 'json'),
  to: text(
    'The output method, in place of that of xsl:output; for /validate, the form of the report',
    'xml',
    'html',
    'xhtml',
    'text',
    'json',
    'svrl',
    'junit',
  ),
  method: text('The same as `to`', 'xml', 'html', 'xhtml', 'text', 'json'),
  indent: toggle('Whether to indent, in place of xsl:output'),
  outputEncoding: text('The encoding of the result, in place of that of xsl:output'),
  output: text('Attributes of xsl:output in the form method=text;media-type=text/csv'),
  jsonPreset: text('The special keys of JSON', 'default', 'underscore', 'at', 'at-text'),
  root: text('The element that stands for a whole JSON document'),
  array: { type: 'list', describe: 'An element that is a list in JSON even when there is only one' },
  attributePrefix: text('Marks a JSON key as an attribute'),
  attributesKey: text('The JSON key that holds all the attributes, in place of a prefix'),
  textKey: text('The JSON key of text'),
  cdataKey: text('The JSON key of CDATA sections'),
  xpath: text('For /query: an XPath expression'),
  css: text('For /query: a CSS selector'),
  as: text('For /query: how each node is given', 'text', 'xml', 'json'),
} satisfies Record<string, Field>;

export type FieldName = keyof typeof FIELDS;

type ValueOf<Name extends FieldName> = Name extends 'array' | 'then' | 'schema'
  ? string[]
  : Name extends 'envelope' | 'strict' | 'failOnWarning' | 'xinclude' | 'indent'
    ? boolean
    : string;
export type FieldValues = { [Name in FieldName]?: ValueOf<Name> };

export const isField = (name: string): name is FieldName => Object.hasOwn(FIELDS, name);
export const quoted = (name: string): string => JSON.stringify(name.slice(0, 100));

export function toggleOf(name: string, given: unknown): boolean {
  if (/^(true|yes|1|)$/.test(String(given))) return true;
  if (/^(false|no|0)$/.test(String(given))) return false;
  throw badRequest(`${name} must be true or false`);
}

export function setField(values: FieldValues, name: FieldName, given: unknown): void {
  const { type, choices }: Field = FIELDS[name];
  if (type === 'list') {
    const items = [given].flat();
    if (items.some((item) => typeof item !== 'string')) throw badRequest(`${name} must be a string or a list of them`);
    Object.assign(values, { [name]: [values[name] ?? [], items].flat() });
    return;
  }
  if (values[name] !== undefined) throw badRequest(`${name} is given twice`);
  if (type === 'string' && typeof given !== 'string') throw badRequest(`${name} must be a string`);
  if (choices !== undefined && !choices.includes(given as string)) {
    throw badRequest(`${name} must be one of ${choices.join(', ')}, not ${quoted(given as string)}`);
  }
  Object.assign(values, { [name]: type === 'boolean' ? toggleOf(name, given) : given });
}

/** Reads `a=1;b=2`. A backslash before `;`, `=` or another backslash makes that character plain. */
export function pairsOf(field: string, list: string): [string, string][] {
  const pairs: string[][] = [['']];
  for (const [token] of list.matchAll(/\\[\\;=]|[^\\;=]+|./gs)) {
    const pair = pairs[pairs.length - 1];
    if (token === ';') pairs.push(['']);
    else if (token === '=' && pair.length === 1) pair.push('');
    else pair[pair.length - 1] += token.length === 2 && token[0] === '\\' ? token[1] : token;
  }
  return pairs.flatMap(([name, value]): [string, string][] => {
    if (value !== undefined) return [[name.trim(), value]];
    if (name.trim() === '') return [];
    throw badRequest(`${field} must be like a=1;b=2, but ${quoted(name)} has no "="`, 'write \\; for a semicolon');
  });
}
