import { escapeAttribute, XSL_NAMESPACE } from '../../scripts/fuzz/generate/markup.js';

/**
 * Each case is the content of a loop over the rows of `RECORDS`, where a city has many rows and a group about twenty.
 * An expression alone is printed.
 */
export const IDIOMS: Record<string, string> = {
  'distinct-siblings': 'not(group = preceding-sibling::row/group)',
  'distinct-last': 'not(following::group = group)',
  'distinct-by-count': 'count(preceding::row[group = current()/group]) = 0',
  'distinct-from-field': 'group[not(. = ../preceding-sibling::*/group)]',
  'distinct-in-tail': 'not(preceding::row/group[. = current()/group])',
  'distinct-by-id': 'generate-id() = generate-id(//row[city = current()/city][1])',
  'last-by-id': 'count(. | ../row[city = current()/city][last()]) = 1',
  'distinct-pair': 'not(preceding-sibling::row[city = current()/city and name = current()/name])',
  unique: 'not(@ref = (preceding-sibling::row | following-sibling::row)/@ref)',
  referred: '@id = //@ref',
  member: "count(. | $rows[city != 'amber']) = count($rows[city != 'amber'])",
  maximum: 'not(amount < ../row/amount)',
  minimum: 'not($rows[number(current()/amount) > amount])',
  'maximum-from-field': 'amount[not(. < ../../row/amount)]',
  'count-from-ancestor': 'count(current()/ancestor::table/row[group = current()/group])',
  'count-two-names': 'count(preceding::name | preceding::city)',
  'maximum-so-far': 'not(preceding-sibling::row/amount >= amount)',
  'maximum-of-group': 'not(amount < ../row[city = current()/city]/amount)',
  'maximum-of-key': "not(amount < key('city', city)/amount)",
  rank: 'count(../row[amount > current()/amount])',
  'rank-so-far': 'count(preceding::row[amount > current()/amount])',
  'previous-greater': 'preceding-sibling::row[amount > current()/amount + 90000][1]/@id',
  'count-before': 'count(preceding-sibling::*)',
  'count-after': 'count(following::name[contains(., "amber")])',
  'count-with-ancestors': 'count(preceding::* | ancestor-or-self::*)',
  'count-in-group': 'count(preceding-sibling::row[city = current()/city])',
  'count-by-band': 'count(/table/row[floor(amount div 1000) = floor(current()/amount div 1000)])',
  'index-of': 'count($rows[@id = current()/@ref]/preceding-sibling::row)',
  missing: 'boolean(following::missing | preceding-sibling::missing[1])',
  'running-total': 'sum(preceding-sibling::row/amount | amount)',
  'remaining-total': 'sum(following::amount)',
  'running-total-of-group': 'sum(preceding::row[city = current()/city]/amount)',
  'total-of-key': "sum(key('city', city)/amount)",
  'total-by-position':
    '<xsl:variable name="at" select="position()"/><xsl:value-of select="sum($rows[position() &lt;= $at]/amount)"/>',
  'row-by-position': '<xsl:variable name="at" select="position()"/><xsl:value-of select="../row[$at - 1]/@id"/>',
  'in-a-variable':
    '<xsl:variable name="before" select="preceding-sibling::row"/><xsl:variable name="city" select="city"/>' +
    '<xsl:value-of select="concat(count($before), sum($before[city = $city]/amount), $before[last()]/@id)"/>',
  'in-a-pattern': '<xsl:apply-templates select="." mode="first"/>',
  'in-a-path':
    '<xsl:for-each select="name/ancestor-or-self::*">/<xsl:number value="count(preceding-sibling::*) + count(../*)"/></xsl:for-each>',
  'in-an-inner-loop':
    '<xsl:variable name="own" select="amount"/><xsl:for-each select="name | city"><xsl:value-of select="$own > sum(//amount) div count(//row)"/></xsl:for-each>',
};

export function stylesheetOf(idiom: string): string {
  const content = idiom.startsWith('<') ? idiom : `<xsl:value-of select="${escapeAttribute(idiom)}"/>`;
  return `<xsl:stylesheet version="1.0" ${XSL_NAMESPACE}>
  <xsl:key name="city" match="row" use="city"/>
  <xsl:variable name="rows" select="/table/row"/>
  <xsl:template match="/"><values><xsl:for-each select="table/row">${content},</xsl:for-each></values></xsl:template>
  <xsl:template match="row[not(group = preceding::group)]" mode="first">first</xsl:template>
  <xsl:template match="row" mode="first" priority="-1"/>
</xsl:stylesheet>`;
}
