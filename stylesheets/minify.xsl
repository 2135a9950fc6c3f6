<?xml version="1.0" encoding="UTF-8"?>
<!-- Drops comments, and the white space that only lays a document out. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="xml" encoding="UTF-8" indent="no"/>

  <!-- "yes" keeps comments. -->
  <xsl:param name="comments" select="'no'"/>

  <xsl:template match="*">
    <xsl:param name="in-text" select="false()"/>
    <!-- The last test is for running text that is all in elements, as in <p><b>one</b> <i>two</i></p>. -->
    <xsl:variable name="is-text" select="$in-text or not(* | comment() | processing-instruction())
        or text()[normalize-space()] or @xml:space = 'preserve' or local-name() = 'pre'
        or (node()[1][self::*] and text() = ' ' and not(text()[contains(., '&#10;')]))"/>
    <xsl:copy>
      <xsl:copy-of select="@*"/>
      <xsl:apply-templates select="node()[$is-text or not(self::text())]">
        <xsl:with-param name="in-text" select="$is-text"/>
      </xsl:apply-templates>
    </xsl:copy>
  </xsl:template>

  <xsl:template match="processing-instruction()"><xsl:copy/></xsl:template>

  <xsl:template match="comment()">
    <xsl:if test="$comments = 'yes'"><xsl:copy/></xsl:if>
  </xsl:template>
</xsl:stylesheet>
