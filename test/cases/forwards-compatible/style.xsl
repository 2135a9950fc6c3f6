<xsl:transform version="1.5" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" novel="x">
  <xsl:novel-declaration><xsl:anything/></xsl:novel-declaration>
  <xsl:output indent="perhaps"/>
  <xsl:template match="/" novel="x">
    <out>
      <xsl:novel-instruction><xsl:fallback>fallback</xsl:fallback></xsl:novel-instruction>
      <xsl:if test="false()">
        <xsl:novel-instruction/>
        <xsl:value-of select="for $x in y return z"/>
        <xsl:value-of select="novel-function()"/>
        <xsl:value-of select="concat()"/>
      </xsl:if>
    </out>
  </xsl:template>
</xsl:transform>
