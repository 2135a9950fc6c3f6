<!-- A step before view.xsl: it copies the invoice, with its dearest lines first. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xpath-default-namespace="urn:example:invoice">
  <xsl:mode on-no-match="shallow-copy"/>

  <xsl:template match="Invoice">
    <xsl:copy>
      <xsl:apply-templates select="@*, * except (Line, Total)"/>
      <xsl:apply-templates select="Line">
        <xsl:sort select="number(Amount)" order="descending"/>
      </xsl:apply-templates>
      <xsl:apply-templates select="Total"/>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
