<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
    xmlns:set="http://exslt.org/sets" xmlns:str="http://exslt.org/strings" extension-element-prefixes="exsl"
    exclude-result-prefixes="set str">
  <xsl:param name="most" select="2"/>

  <xsl:template match="list" mode="summary">
    <xsl:param name="items" select="item"/>
    <xsl:variable name="copy"><p title="{@xml:lang}"><xsl:copy-of select="$items[position() &lt;= $most]"/></p></xsl:variable>
    <xsl:variable name="first" select="string($items[1]/@id)"/>
    <xsl:if test="$most != 0 and $items = $copy or $most &lt;= count(str:tokenize($copy))">
      <xsl:copy-of select="$copy"/>
    </xsl:if>
    <xsl:processing-instruction name="kinds">
      <xsl:for-each select="set:distinct(key('kind', $items/@kind)/@kind)"><xsl:copy-of select="string()"/></xsl:for-each>
    </xsl:processing-instruction>
    <xsl:apply-templates select="$items[@id = $first]/following-sibling::* | $items[last()]" mode="summary"/>
    <xsl:if test="$most = 0"><exsl:document href="unused"/></xsl:if>
  </xsl:template>

  <xsl:template match="item[2]" mode="summary"><xsl:number count="item" from="list"/></xsl:template>

  <!-- So many rules make a mode look them up by name. -->
  <xsl:template match="a|b|c|d|e|f|g|h|i|j|k|l|m|n|o|p|q|r|s|t|u|v|w|x|y|z" mode="summary"/>
</xsl:stylesheet>
