/** The OpenAPI document as a page to read. */

interface Schema {
  $ref?: string;
  type?: string;
  format?: string;
  description?: string;
  enum?: string[];
  items?: Schema;
  oneOf?: Schema[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
}

type Content = Record<string, { schema: Schema }>;

interface Parameter {
  name: string;
  in: string;
  description?: string;
  schema: Schema;
}

interface Operation {
  operationId: string;
  summary: string;
  parameters?: Parameter[];
  requestBody?: { content: Content };
  responses: Record<string, { description: string; content?: Content }>;
}

export interface ApiDocument {
  info: { title: string; description: string; version: string };
  security: unknown[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

class Markup {
  constructor(readonly text: string) {}
}

type Piece = Markup | string | undefined | readonly Piece[];

function textOf(piece: Piece): string {
  if (piece instanceof Markup) return piece.text;
  if (typeof piece === 'object') return piece.map(textOf).join('');
  return (piece ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Escapes every string that is put in. */
const html = (literals: TemplateStringsArray, ...pieces: Piece[]): Markup =>
  new Markup(String.raw({ raw: literals }, ...pieces.map(textOf)));

const joined = (pieces: readonly Piece[], between: string): Piece =>
  pieces.flatMap((piece, index) => [index ? between : '', piece]);

/** With this many parameters, an operation links to the one table that they all share. */
const MANY_PARAMETERS = 8;

function typeOf(schema: Schema): Piece {
  const name = schema.$ref?.split('/').pop();
  const choices = schema.oneOf ?? schema.anyOf;
  if (name !== undefined) return html`<a href="#${name}">${name}</a>`;
  if (choices !== undefined) return joined(choices.map(typeOf), ' or ');
  if (schema.enum !== undefined)
    return joined(
      schema.enum.map((value) => html`<code>${value}</code>`),
      ', ',
    );
  if (schema.items !== undefined) return ['list of ', typeOf(schema.items)];
  if (schema.properties === undefined) return schema.format === 'binary' ? 'file' : (schema.type ?? 'any value');
  return html`<code>{${Object.keys(schema.properties).join(', ')}}</code>`;
}

function table(title: string, rows: readonly (readonly [name: string, type: Piece, description?: string])[]): Piece {
  if (rows.length === 0) return undefined;
  const lines = rows.map(
    ([name, type, description]) =>
      html`<tr><td><code>${name}</code></td><td>${description && html`<div>${description}</div>`}<div class="type">${type}</div></td></tr>`,
  );
  return html`${title && html`<h4>${title}</h4>`}<table>${lines}</table>`;
}

const parameterTable = (title: string, parameters: readonly Parameter[]): Piece =>
  table(
    title,
    parameters.map(({ name, schema, description, in: place }) => [
      name,
      [typeOf(schema), place === 'path' ? ', in the path' : ''],
      description,
    ]),
  );

const labelOf = (method: string, path: string): Piece =>
  html`<span class="method ${method}">${method.toUpperCase()}</span><code>${path}</code>`;

function operationSection(method: string, path: string, operation: Operation): Piece {
  const { operationId, summary, parameters = [], requestBody, responses } = operation;
  const replies = Object.entries(responses);
  const typesOf = (content: Content = {}): Piece =>
    joined(
      Object.entries(content).map(([type, { schema }]) => [type, ': ', typeOf(schema)]),
      '; ',
    );
  const faults = replies
    .filter(([status]) => Number(status) >= 400)
    .map(([status, { description }]) => `${status} ${description}`);
  const query =
    parameters.length < MANY_PARAMETERS
      ? parameterTable('Parameters', parameters)
      : html`<p>It takes <a href="#fields">the common fields</a> in its query string.</p>`;
  return html`<section id="${operationId}"><h3>${labelOf(method, path)}</h3><p>${summary}.</p>${query}
${table(
  'Body',
  Object.entries(requestBody?.content ?? {}).map(([type, { schema }]) => [type, typeOf(schema)]),
)}
${table(
  'Replies',
  replies
    .filter(([status]) => Number(status) < 400)
    .map(([status, reply]) => [status, typesOf(reply.content), reply.description]),
)}
${faults.length === 0 ? undefined : html`<p class="type">Or a <a href="#Problem">Problem</a>: ${faults.join(', ')}.</p>`}</section>`;
}

function schemaSection(name: string, { properties = {} }: Schema, common: ReadonlySet<string>): Piece {
  const all = Object.entries(properties);
  const own = all.filter(([key, { description }]) => !common.has(`${key} ${description}`));
  return html`<section id="${name}"><h3>${name}</h3>${own.length < all.length ? html`<p>It also takes <a href="#fields">the common fields</a>.</p>` : ''}
${table(
  '',
  own.map(([key, schema]) => [key, typeOf(schema), schema.description]),
)}</section>`;
}

function examples(needsToken: boolean): string {
  const curl = needsToken ? 'curl -H "Authorization: Bearer $XSLTKIT_TOKEN"' : 'curl';
  return [
    '# A document and a stylesheet, as files',
    `${curl} -F xml=@a.xml -F xsl=@a.xsl "$SERVICE/transform"`,
    '',
    "# A document as the body, with one of the service's stylesheets",
    `${curl} -H 'Content-Type: application/xml' --data-binary @feed.xml \\\n  "$SERVICE/transform?stylesheet=feed-to-html"`,
    '',
    '# A query, as JSON',
    `${curl} --json '{"source": "<a><b/><b/></a>", "xpath": "count(//b)"}' "$SERVICE/query"`,
  ].join('\n');
}

export function apiPage({ info, security, paths, components: { schemas } }: ApiDocument): string {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ method, path, operation })),
  );
  const fields =
    operations.map(({ operation }) => operation.parameters ?? []).find(({ length }) => length >= MANY_PARAMETERS) ?? [];
  const common = new Set(fields.map(({ name, description }) => `${name} ${description}`));
  return html`<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${info.title} API</title><link rel="icon" href="data:,"><link rel="stylesheet" href="api.css">
<nav aria-label="Contents"><a href="../">← Playground</a><p>Routes</p>
${operations.map(({ method, path, operation }) => html`<a href="#${operation.operationId}">${labelOf(method, path)}</a>`)}
<p>Data</p><a href="#fields">Common fields</a>${Object.keys(schemas).map((name) => html`<a href="#${name}">${name}</a>`)}</nav>
<main><h1>${info.title} API</h1>
<p>${info.description}, version ${info.version}. Programs can read the same as <a href="../openapi.json">OpenAPI</a>.
In these examples, <code>$SERVICE</code> is the playground's address without its last slash.</p>
<pre>${examples(security.length > 0)}</pre>
<h2>Routes</h2>${operations.map(({ method, path, operation }) => operationSection(method, path, operation))}
<h2>Data</h2><section id="fields"><h3>Common fields</h3>${parameterTable('', fields)}</section>
${Object.entries(schemas).map(([name, schema]) => schemaSection(name, schema, common))}</main></html>`.text;
}
