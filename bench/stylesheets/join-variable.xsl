<!-- A look-up in a table that a variable holds, with no key. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="table" select="/table/row"/>
  <xsl:template match="/table">
    <pairs><xsl:apply-templates select="row"/></pairs>
  </xsl:template>
  <xsl:template match="row">
    <xsl:variable name="code" select="@ref"/>
    <pair from="{name}" to="{$table[@id = $code]/name}"/>
  </xsl:template>
</xsl:stylesheet>
