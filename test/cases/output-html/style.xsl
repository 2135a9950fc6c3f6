<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" indent="no" encoding="UTF-8"/>
  <xsl:template match="/">
    <div title="a&lt;b&amp;{{c}}&amp;d">
      <BR/><p/><script>a &lt; b &amp;&amp; c</script><option selected="selected"/><a href="é?a&amp;b">&lt;</a>
      <xsl:processing-instruction name="pi">data</xsl:processing-instruction>
      <br xmlns="urn:other">x</br>
    </div>
  </xsl:template>
</xsl:stylesheet>
