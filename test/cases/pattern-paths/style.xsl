<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out><xsl:apply-templates select="//*[@n] | //@k"/></out></xsl:template>
  <xsl:template match="node() | @*" priority="-9"><none n="{@n}"/></xsl:template>
  <xsl:template match="/doc/x"><top n="{@n}"/></xsl:template>
  <xsl:template match="a/b//x"><below-a-b n="{@n}"/></xsl:template>
  <xsl:template match="//child::y"><y n="{@n}"/></xsl:template>
  <xsl:template match="/*/c//attribute::k"><k v="{.}"/></xsl:template>
</xsl:stylesheet>
