import { gzipSync } from 'node:zlib';
import { stylesheet, TEXT_OUTPUT } from './cases.js';

/** A request that passes one of the service's default limits, or would never end without one. */
export interface Excess {
  readonly name: string;
  /** What the refusal must say: the flag, or that there is a cycle, which no flag allows. */
  readonly says: string;
  readonly status: number;
  request(): RequestInit;
}

const EXTENSIONS = 'version="1.0" xmlns:str="http://exslt.org/strings" xmlns:exsl="http://exslt.org/common"';
const MEGABYTE = 2 ** 20;

const times = (count: number, each: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => each(at)).join('');
const shown = (select: string): string => `<xsl:value-of select="${select}"/>`;
const rule = (body: string): string =>
  stylesheet(`${TEXT_OUTPUT}<xsl:template match="/" name="again">${body}</xsl:template>`, EXTENSIONS);
const again = (parameters = ''): string => `<xsl:call-template name="again">${parameters}</xsl:call-template>`;
const doubling = (twice: string): string =>
  rule(`<xsl:param name="v" select="/"/>${again(`<xsl:with-param name="v"${twice}</xsl:with-param>`)}`);
const include = (href: string): string =>
  `<a xmlns:i="http://www.w3.org/2001/XInclude"><i:include href="${href}"/></a>`;

function json(name: string, says: string, members: () => object): Excess {
  const body = () => JSON.stringify({ source: '<a>x</a>', stylesheet: rule(shown('.')), ...members() });
  const request = () => ({ method: 'POST', headers: { 'content-type': 'application/json' }, body: body() });
  return { name, says, status: 422, request };
}

/** Members of a gzip file follow one another, so a gigabyte needs no gigabyte to make. */
function expandingBody(): RequestInit {
  const body = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(MEGABYTE, ' '))));
  return { method: 'POST', headers: { 'content-type': 'application/xml', 'content-encoding': 'gzip' }, body };
}

export const EXCESSES: readonly Excess[] = [
  { name: 'gzip body', says: '--max-body', status: 413, request: expandingBody },
  json('deep XML', '--max-element-depth', () => ({ source: '<a>'.repeat(1e6) })),
  json('deep HTML', '--max-element-depth', () => ({ source: '<div>'.repeat(1e6), from: 'html' })),
  json('deep JSON', '--max-element-depth', () => ({ source: '{"a":'.repeat(1e6), from: 'json' })),
  json('attributes', '--max-attributes', () => ({ source: `<a${times(2e5, (at) => ` a${at}=""`)}/>` })),
  json('HTML attributes', '--max-attributes', () => ({ source: `<a${times(2e5, (at) => ` a${at}`)}>`, from: 'html' })),
  json('nested entities', '--max-entity-expansion', () => {
    const entities = times(12, (at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`);
    return { source: `<!DOCTYPE a [<!ENTITY e0 "x">${entities}]><a>&e12;</a>` };
  }),
  json('quadratic entities', '--max-entity-expansion', () => ({
    source: `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(1e5)}">]><a>${'&e;'.repeat(1e5)}</a>`,
  })),
  json('import chain', '--max-import-depth', () => {
    const link = (at: number) => stylesheet(`<xsl:import href="${at}.xsl"/>`);
    const files = Array.from({ length: 200 }, (_, at) => [`${at}.xsl`, link(at + 1)]);
    return { stylesheet: link(0), files: Object.fromEntries(files) };
  }),
  json('import cycle', 'itself', () => {
    const text = stylesheet('<xsl:import href="a.xsl"/>');
    return { stylesheet: text, files: { 'a.xsl': text } };
  }),
  json('XInclude cycle', 'itself', () => ({
    source: include('a.xml'),
    files: { 'a.xml': include('b.xml'), 'b.xml': include('a.xml') },
    xinclude: true,
  })),
  json('nested expression', '--max-nesting', () => ({
    stylesheet: rule(shown(`${'('.repeat(1e5)}1${')'.repeat(1e5)}`)),
  })),
  json('recursion', '--maxdepth', () => ({ stylesheet: rule(`<a>${again()}</a>`) })),
  json('tail recursion', '--max-tail-calls', () => ({ stylesheet: rule(again()) })),
  json('str:padding', '--max-string', () => ({ stylesheet: rule(shown("str:padding(99999999999, 'ab')")) })),
  json('doubling string', '--max-string', () => ({ stylesheet: doubling(' select="concat($v, $v)">') })),
  json('doubling text', '--max-string', () => ({ stylesheet: doubling(`>${shown('$v').repeat(2)}`) })),
  json('doubling tree', '--max-fragment-nodes', () => ({
    stylesheet: doubling(`>${'<xsl:copy-of select="$v"/>'.repeat(2)}`),
  })),
  json('nodes', '--max-nodes', () => {
    const tree = '<xsl:variable name="v"><xsl:copy-of select="/"/></xsl:variable>';
    const kept = `${tree}<xsl:variable name="n" select="exsl:node-set($v)"/>`;
    return {
      source: `<a>${'<b/>'.repeat(1e5)}</a>`,
      stylesheet: rule(`${kept}${shown('count($n/*)')}${again()}${shown('count($n/*)')}`),
    };
  }),
  json('output', '--max-output', () => ({
    source: `<a>${'x'.repeat(MEGABYTE)}</a>`,
    stylesheet: rule(`${shown('.')}${again()}`),
  })),
];
