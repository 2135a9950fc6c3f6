<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:comment> plain &lt;&amp; <xsl:value-of select="name(*)"/></xsl:comment>
      <xsl:comment>a--b---c-</xsl:comment>
      <xsl:comment/>
      <xsl:processing-instruction name="{name(*)}">a?&gt;b &amp;</xsl:processing-instruction>
      <xsl:processing-instruction name="empty"/>
    </out>
  </xsl:template>
</xsl:stylesheet>
