<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:template match="/">
    <out>
      <p:a><xsl:attribute name="p:x" namespace="urn:other">1</xsl:attribute></p:a>
      <b xmlns="urn:default"><xsl:attribute name="x" namespace="urn:default">2</xsl:attribute><xsl:copy-of select="doc/plain"/></b>
      <p:c><xsl:copy-of select="doc/@*"/></p:c>
      <d><xsl:attribute name="xmlns:x" namespace="urn:x">3</xsl:attribute></d>
    </out>
  </xsl:template>
</xsl:stylesheet>
