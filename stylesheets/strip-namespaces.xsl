<?xml version="1.0" encoding="UTF-8"?>
<!-- Takes every element and attribute out of its namespace, but for xml:lang and its kind, which need no declaration. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="xml" encoding="UTF-8" indent="no"/>

  <xsl:template match="*">
    <xsl:element name="{local-name()}"><xsl:apply-templates select="@* | node()"/></xsl:element>
  </xsl:template>

  <!-- Where two attributes would get one name, a prefix stays as part of it: id and x:id become id and x-id. -->
  <xsl:template match="@*[namespace-uri()]">
    <xsl:choose>
      <xsl:when test="../@*[local-name() = local-name(current()) and not(starts-with(name(), 'xml:'))][2]">
        <xsl:attribute name="{translate(name(), ':', '-')}"><xsl:value-of select="."/></xsl:attribute>
      </xsl:when>
      <xsl:otherwise>
        <xsl:attribute name="{local-name()}"><xsl:value-of select="."/></xsl:attribute>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="@xml:*" priority="1"><xsl:copy/></xsl:template>

  <xsl:template match="@* | comment() | processing-instruction()"><xsl:copy/></xsl:template>
</xsl:stylesheet>
