<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <xsl:variable name="tree"><a x="1">1<b>2</b></a><xsl:comment>c</xsl:comment>3</xsl:variable>
    <xsl:variable name="nothing"><xsl:if test="false()">x</xsl:if></xsl:variable>
    <xsl:variable name="number"><xsl:value-of select="2"/></xsl:variable>
    <out sum="{$tree + 1}" equal="{$tree = 123}" true="{boolean($nothing)}" length="{string-length($nothing)}"
         as-boolean="{$nothing = true()}" as-string="{$nothing = ''}" predicate="{count(doc/*[$number])}">
      <xsl:copy-of select="$tree"/><xsl:copy-of select="$nothing"/><xsl:copy-of select="$tree"/>
    </out>
  </xsl:template>
</xsl:stylesheet>
