<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:output method="text"/>
  <xsl:template match="/table">
    <xsl:for-each select="row">
      <xsl:variable name="words" select="tokenize(normalize-space(note))"/>
      <xsl:value-of select="upper-case(substring(name, 1, 1)) || substring(name, 2), string-join(reverse($words), '-'),
          translate(city, 'aeiou', 'AEIOU'), substring-after(name, ' '), string-length(note), ends-with(city, 'h')" separator=";"/>
      <xsl:text>&#10;</xsl:text>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
