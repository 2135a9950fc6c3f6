<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:variable name="extra" select="'global'"/>
  <xsl:template match="/">
    <out>
      <xsl:call-template name="p:t"/>
      <xsl:call-template name="q:t" xmlns:q="urn:p">
        <xsl:with-param name="q:a" select="5"/>
        <xsl:with-param name="extra" select="'passed'"/>
      </xsl:call-template>
      <xsl:call-template name="p:t"><xsl:with-param name="b"/></xsl:call-template>
      <xsl:apply-templates><xsl:with-param name="b">x<y>y</y></xsl:with-param></xsl:apply-templates>
    </out>
  </xsl:template>
  <xsl:template name="p:t" match="doc">
    <xsl:param name="p:a" select="1"/>
    <xsl:param name="b" select="$p:a * 2"/>
    <t a="{$p:a}" b="{$b}" extra="{$extra}" at="{name()}"/>
  </xsl:template>
</xsl:stylesheet>
