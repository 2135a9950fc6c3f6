<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:x="urn:alias" xmlns:r="urn:result">
  <xsl:namespace-alias stylesheet-prefix="x" result-prefix="xsl"/>
  <xsl:namespace-alias stylesheet-prefix="#default" result-prefix="r" xmlns="urn:default"/>
  <xsl:template match="/">
    <x:stylesheet version="1.0">
      <x:template match="{name(*)}"><plain x:use-attribute-sets="s"/><moved xmlns="urn:default" a="1"/></x:template>
    </x:stylesheet>
  </xsl:template>
</xsl:stylesheet>
