<?xml version="1.0" encoding="UTF-8"?>
<!-- Indents a document. An element whose white space may matter is copied as it is. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="xml" encoding="UTF-8" indent="no"/>

  <!-- The spaces for each level, up to 16. -->
  <xsl:param name="indent" select="2"/>
  <xsl:variable name="step" select="substring('                ', 1, $indent)"/>

  <xsl:template match="/">
    <xsl:for-each select="node()">
      <xsl:if test="position() > 1"><xsl:text>&#10;</xsl:text></xsl:if>
      <xsl:apply-templates select="."/>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="*">
    <xsl:param name="margin" select="'&#10;'"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:for-each select="* | comment() | processing-instruction()">
        <xsl:value-of select="concat($margin, $step)"/>
        <xsl:apply-templates select="."><xsl:with-param name="margin" select="concat($margin, $step)"/></xsl:apply-templates>
      </xsl:for-each>
      <xsl:value-of select="$margin"/>
    </xsl:copy>
  </xsl:template>

  <!-- The last pattern is for running text that is all in elements, as in <p><b>one</b> <i>two</i></p>. -->
  <xsl:template priority="1" match="comment() | processing-instruction() | *[not(* | comment() | processing-instruction())]
      | *[text()[normalize-space()] or @xml:space = 'preserve' or local-name() = 'pre']
      | *[node()[1][self::*] and text() = ' ' and not(text()[contains(., '&#10;')])]">
    <xsl:copy-of select="."/>
  </xsl:template>
</xsl:stylesheet>
