<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="kind" match="*" use="@kind"/>
  <xsl:template match="/"><out><xsl:apply-templates select="doc//*"/></out></xsl:template>
  <xsl:template match="*"><none/></xsl:template>
  <xsl:template match="id('x')"><id/></xsl:template>
  <xsl:template match="id('x')/b"><child-of-id/></xsl:template>
  <xsl:template match="key('kind', 'k')"><key/></xsl:template>
  <xsl:template match="key('kind', 'k')//c"><below-key/></xsl:template>
</xsl:stylesheet>
