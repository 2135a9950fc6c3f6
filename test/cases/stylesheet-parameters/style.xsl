<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="text" select="'default'"/>
  <xsl:param name="other">default</xsl:param>
  <xsl:variable name="fixed" select="'fixed'"/>
  <xsl:template match="/"><out text="{$text}" other="{$other}" fixed="{$fixed}"/></xsl:template>
</xsl:stylesheet>
