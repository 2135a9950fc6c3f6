import { type Case, ENDLESS_MATCH, LOOP, numbers, SUM, stylesheet, sumCase, TEXT_OUTPUT } from '../service/cases.js';

type Random = (bound: number) => number;

/** New names and a new namespace too, so that any table that only grows shows. */
function newStylesheet(id: number, random: Random): Case {
  const { source, sum } = numbers(random, 20);
  const templates = `${TEXT_OUTPUT}<xsl:template match="/p:root${id}">
    <xsl:value-of select="concat('${id}:', sum(//n), ':', @key${id})"/></xsl:template>`;
  return {
    kind: 'ever-new',
    body: {
      source: `<p:root${id} xmlns:p="urn:soak:${id}" key${id}="v">${source}</p:root${id}>`,
      stylesheet: stylesheet(templates, `version="1.0" xmlns:p="urn:soak:${id}"`),
    },
    status: 200,
    result: `${id}:${sum}:v`,
  };
}

/** XSLT 3.0, with a static parameter, temporary trees, a map, and an expression and a pattern that are new each time. */
function later(id: number, random: Random): Case {
  const { source, sum } = numbers(random, 50);
  const name = random(2) === 0 ? 'kept' : `new${id}`;
  const templates = `${TEXT_OUTPUT}<xsl:param name="step" static="yes" select="0"/><xsl:param name="id"/>
    <xsl:function name="f:${name}"><xsl:param name="n"/><xsl:variable name="tree"><xsl:copy-of select="$n"/></xsl:variable>
      <xsl:sequence select="map { 'value': number($tree/n) }"/></xsl:function>
    <xsl:template match="/"><xsl:variable name="sum" select="sum(//n ! f:${name}(.)?value)"/>
      <xsl:evaluate xpath="'replace(''x' || $id || ''', ''x(' || $id || ')'', ''$1'')'"/>
      <xsl:value-of select="'', $step, format-number($sum, '0')" separator=":"/></xsl:template>`;
  const body = {
    source,
    stylesheet: stylesheet(templates, 'version="3.0" xmlns:f="urn:soak"'),
    params: { id, step: id % 12 },
  };
  return { kind: 'xslt3', body, status: 200, result: `${id}:${id % 12}:${sum}` };
}

/** One of more stylesheets than a thread caches, on a source that makes its buffers grow. */
export function oneOfMany(turn: number, random: Random): Case {
  const { source, sum } = numbers(random, 200_000);
  const id = turn % 100;
  const templates = `${TEXT_OUTPUT}<xsl:template match="/">${id}:<xsl:value-of select="sum(//n)"/></xsl:template>`;
  return { kind: 'many', body: { source, stylesheet: stylesheet(templates) }, status: 200, result: `${id}:${sum}` };
}

function bad(id: number, random: Random): Case {
  const bodies = [
    { source: `<open${id}><n>1</n>`, stylesheet: SUM },
    {
      source: '<a/>',
      stylesheet: stylesheet(`<xsl:template match="/"><xsl:value-of select="f${id}("/></xsl:template>`),
    },
    { source: '<a/>', stylesheet: stylesheet('<xsl:template match="/"><xsl:message terminate="yes"/></xsl:template>') },
  ];
  return { kind: 'bad', body: bodies[random(bodies.length)], status: 422 };
}

/** The origin answers /N with a document whose sum is N. */
function remote(id: number, random: Random, origin: string): Case {
  const sum = random(50);
  const body = { sourceUrl: `${origin}/${sum}`, stylesheet: SUM, params: { id } };
  return { kind: 'remote', body, status: 200, result: `${id}:${sum}` };
}

/** Every other one costs its thread. */
export function looping(turn: number): Case {
  return { kind: 'looping', body: { source: '<a/>', stylesheet: turn % 2 ? ENDLESS_MATCH : LOOP }, status: 504 };
}

export function mixed(id: number, random: Random, origin: string): Case {
  const roll = random(100);
  if (roll < 20) return newStylesheet(id, random);
  if (roll < 35) return bad(id, random);
  if (roll < 45) return remote(id, random, origin);
  if (roll < 60) return later(id, random);
  return sumCase(id, random, roll === 99 ? 20_000 : 300);
}
