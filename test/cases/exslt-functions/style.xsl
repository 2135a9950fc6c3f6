<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:func="http://exslt.org/functions"
    xmlns:p="urn:p" extension-element-prefixes="func" exclude-result-prefixes="p">
  <func:function name="p:factorial">
    <xsl:param name="n" select="3"/>
    <xsl:choose>
      <xsl:when test="$n = 0"><func:result select="1"/></xsl:when>
      <xsl:otherwise><func:result select="$n * p:factorial($n - 1)"/></xsl:otherwise>
    </xsl:choose>
  </func:function>
  <func:function name="p:children"><func:result select="*"/></func:function>
  <func:function name="p:fragment"><func:result><made/></func:result></func:function>
  <func:function name="p:nothing"/>
  <xsl:template match="/">
    <out five="{p:factorial(5)}" default="{p:factorial()}" parents="{count(//*[p:children()])}" nothing="{p:nothing()}">
      <xsl:copy-of select="p:fragment()"/>
    </out>
  </xsl:template>
</xsl:stylesheet>
