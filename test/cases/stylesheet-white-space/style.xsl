<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <a> </a>
      <b><xsl:text> </xsl:text></b>
      <c xml:space="preserve"> <xsl:value-of select="1"/> <d xml:space="default"> </d></c>
      <e> <!-- comment -->x<?pi?> </e>
      <f> <!-- comment --> </f>
    </out>
  </xsl:template>
</xsl:stylesheet>
