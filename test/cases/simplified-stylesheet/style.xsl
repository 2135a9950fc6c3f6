<report xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" root="{name(*)}">
  <xsl:value-of select="sum(//n)"/><xsl:apply-templates select="doc/n[1]"/>
</report>
