<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/" xmlns:msxsl="urn:schemas-microsoft-com:xslt" xmlns:xalan="http://xml.apache.org/xalan">
    <xsl:variable name="f"><a/><a/></xsl:variable>
    <xsl:element name="out">
      <xsl:value-of select="concat(count(msxsl:node-set($f)/a), count(xalan:nodeset($f)/a), function-available('msxsl:node-set'))"/>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>
