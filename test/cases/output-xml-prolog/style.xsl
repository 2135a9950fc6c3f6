<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:import href="low.xsl"/>
  <xsl:output encoding="ISO-8859-1" standalone="yes"/>
  <xsl:output doctype-public="-//Example//DTD Out//EN"/>
  <xsl:template match="/"><p:out a="é€">é€😀</p:out></xsl:template>
</xsl:stylesheet>
