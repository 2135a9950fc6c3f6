<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:template match="/">
    <xsl:variable name="list" select="document('sub/list.xml')"/>
    <out string="{document(string($list//@href))}" node="{document($list//@href)}" second="{document('data.xml', $list)}"
         both="{document($list//@href, /)}" once="{count(document('data.xml') | document('sub/../data.xml'))}"
         many="{count(document($list//@href | //@href))}" none="{count(document(//none))}"
         source="{count(/ | document('source.xml'))}" self="{document('')/*/p:data}"/>
  </xsl:template>
  <p:data>in the stylesheet</p:data>
</xsl:stylesheet>
