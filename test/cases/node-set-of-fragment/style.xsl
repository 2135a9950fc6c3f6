<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="exsl">
  <xsl:key name="k" match="i" use="@k"/>
  <xsl:template match="/">
    <xsl:variable name="f">a<xsl:value-of select="'b'"/><xsl:text/><i k="x">1</i><xsl:copy-of select="//i"/></xsl:variable>
    <xsl:variable name="text">just text</xsl:variable>
    <xsl:variable name="none"><xsl:value-of select="''"/></xsl:variable>
    <xsl:variable name="root" select="exsl:node-set($f)"/>
    <out nodes="{count($root/node())}" first="{$root/text()}" parents="{count($root/..)}"
         same="{count($root | exsl:node-set($f))}" text="{count(exsl:node-set($text)/text())}"
         none="{count(exsl:node-set($none)/node())}" plain="{count(exsl:node-set(//i))}">
      <xsl:for-each select="$root/i[1]">
        <in keyed="{count(key('k', 'x'))}" all="{count(//*)}" following="{count(following::*)}" preceding="{count(preceding::node())}"/>
      </xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
