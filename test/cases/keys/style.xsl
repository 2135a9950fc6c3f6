<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:key name="k" match="item" use="tag"/>
  <xsl:key name="k" match="other | item" use="@name"/>
  <xsl:key name="p:length" match="@name | tag/text()" use="string-length()"/>
  <xsl:template match="/">
    <out>
      <red><xsl:apply-templates select="key('k', 'red')"/></red>
      <many><xsl:apply-templates select="key('k', //want)"/></many>
      <last><xsl:apply-templates select="key(concat('', 'k'), //want)[last()]"/></last>
      <none><xsl:apply-templates select="key('k', '') | key('k', //none)"/></none>
      <number><xsl:for-each select="key('p:length', 3)"><xsl:value-of select="."/>;</xsl:for-each></number>
    </out>
  </xsl:template>
  <xsl:template match="*">[<xsl:value-of select="@name"/>]</xsl:template>
</xsl:stylesheet>
