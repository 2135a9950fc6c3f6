<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
    exclude-result-prefixes="exsl">
  <xsl:import href="base.xsl"/>
  <xsl:include href="summary.xsl"/>
  <xsl:output method="html" encoding="ISO-8859-1" indent="yes"/>
  <xsl:strip-space elements="list"/>
  <xsl:key name="kind" match="item" use="@kind"/>
  <xsl:attribute-set name="row"><xsl:attribute name="class">row</xsl:attribute></xsl:attribute-set>
  <xsl:variable name="parts"><part>a</part><part>b</part></xsl:variable>

  <xsl:template match="/">
    <html>
      <head><title><xsl:value-of select="count(document('')//xsl:template) + sum(//@price)"/></title></head>
      <body>
        <xsl:comment>parts</xsl:comment>
        <xsl:copy-of select="exsl:node-set($parts)/part[last()]"/>
        <xsl:apply-templates select="//item[generate-id() = generate-id(key('kind', @kind)[1])]">
          <xsl:sort select="@price" data-type="number" order="descending"/>
          <xsl:sort select="."/>
        </xsl:apply-templates>
        <xsl:apply-templates select="list" mode="summary"/>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="list/item[@id]">
    <xsl:element name="{local-name()}" use-attribute-sets="row">
      <xsl:number level="multiple" format="1. "/>
      <xsl:number level="any" format="a"/>
      <a href="#{id('a')/@id}"><xsl:value-of select="format-number(@price, '#,##0.00')"/></a>
      <xsl:if test="ancestor::*[@xml:lang] and (preceding-sibling::item or following::item)"><xsl:apply-imports/></xsl:if>
      <xsl:call-template name="words">
        <xsl:with-param name="text" select="translate(normalize-space(), 'ab', 'AB')"/>
      </xsl:call-template>
    </xsl:element>
  </xsl:template>

  <xsl:template name="words">
    <xsl:param name="text"/>
    <xsl:choose>
      <xsl:when test="contains($text, ' ') and function-available('exsl:node-set')">
        <xsl:value-of select="concat(substring-before($text, ' '), ',')"/>
        <xsl:call-template name="words">
          <xsl:with-param name="text" select="substring-after($text, ' ')"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="substring($text, 1, string-length($text) - 1)"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
