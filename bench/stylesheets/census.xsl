<!-- Counts what a parser has read. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <census elements="{count(//*)}" attributes="{count(//@*)}" texts="{count(//text())}" characters="{string-length(.)}">
      <xsl:copy-of select="/*/*[last()]"/>
    </census>
  </xsl:template>
</xsl:stylesheet>
