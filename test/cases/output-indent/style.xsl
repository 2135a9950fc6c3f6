<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output omit-xml-declaration="yes" indent="yes"/>
  <xsl:template match="/"><out><list><item/><item>text</item></list><p>mixed <b>content</b><i>here</i></p></out></xsl:template>
</xsl:stylesheet>
