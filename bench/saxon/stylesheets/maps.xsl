<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:template match="/table">
    <xsl:variable name="rows" select="map:merge(row ! map { string(@id): map { 'name': string(name), 'amount': xs:integer(amount) } })"/>
    <xsl:variable name="totals" select="fold-left(row, map {}, function ($totals, $row) {
        map:put($totals, string($row/group), ($totals(string($row/group)), 0)[1] + $rows($row/@ref)?amount) })"/>
    <totals>
      <xsl:for-each select="sort(map:keys($totals))">
        <total group="{.}">{$totals(.)}</total>
      </xsl:for-each>
    </totals>
  </xsl:template>
</xsl:stylesheet>
