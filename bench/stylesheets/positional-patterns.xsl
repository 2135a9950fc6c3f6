<!-- Chooses a rule by a record's position. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <rows><xsl:apply-templates select="row"/></rows>
  </xsl:template>
  <xsl:template match="row[1]" priority="3"><first id="{@id}"/></xsl:template>
  <xsl:template match="row[last()]" priority="2"><last id="{@id}"/></xsl:template>
  <xsl:template match="row[position() mod 2 = 0]" priority="1"><even id="{@id}"/></xsl:template>
  <xsl:template match="row"><odd id="{@id}"/></xsl:template>
</xsl:stylesheet>
