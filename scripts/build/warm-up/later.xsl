<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:warm-up"
  xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:map="http://www.w3.org/2005/xpath-functions/map"
  exclude-result-prefixes="#all" expand-text="yes">
  <xsl:output method="html" html-version="5" indent="yes"/>
  <xsl:strip-space elements="*"/>
  <xsl:mode on-no-match="shallow-copy"/>
  <xsl:param name="debug" static="yes" select="false()"/>
  <xsl:param name="title" as="xs:string" select="'Title'"/>
  <xsl:variable name="labels" as="map(xs:string, xs:integer)" select="map { 'a': 1, 'b': 2 }"/>
  <xsl:key name="named" match="*[@*]" use="local-name()"/>

  <xsl:function name="f:words" as="xs:string*">
    <xsl:param name="text" as="xs:string?"/>
    <xsl:sequence select="for $word in tokenize(normalize-space($text), '\s+') return lower-case($word)"/>
  </xsl:function>

  <xsl:template match="/">
    <xsl:message use-when="$debug">start</xsl:message>
    <xsl:variable name="copy"><xsl:apply-templates><xsl:with-param name="level" select="1" tunnel="yes"/></xsl:apply-templates></xsl:variable>
    <html>
      <body class="{if (exists($copy//*)) then 'full' else 'empty'}">
        <xsl:for-each-group select="$copy//*" group-by="name()">
          <xsl:sort select="current-grouping-key()"/>
          <h1 id="{generate-id()}">{upper-case(current-grouping-key())}: {count(current-group())}</h1>
          <xsl:call-template name="summary"><xsl:with-param name="nodes" select="current-group()"/></xsl:call-template>
        </xsl:for-each-group>
        <xsl:copy-of select="(key('named', 'item') | *)[1]"/>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="*/*[not(*)][position() le 2] | comment()" priority="2">
    <xsl:param name="level" tunnel="yes" as="xs:integer" select="0"/>
    <xsl:element name="leaf">
      <xsl:attribute name="level" select="$level + count(ancestor::*) * 2"/>
      <xsl:number level="any"/>
      <xsl:next-match/>
    </xsl:element>
  </xsl:template>

  <xsl:template match="*[@*]"><xsl:copy><xsl:apply-templates select="@* except @id, node()"/></xsl:copy></xsl:template>

  <xsl:template name="summary">
    <xsl:param name="nodes" as="element()*" required="yes"/>
    <xsl:choose>
      <xsl:when test="some $node in $nodes satisfies matches($node, '^\d') or starts-with($node, 'x')">
        <xsl:value-of select="distinct-values($nodes ! f:words(string(.)))" separator=", "/>
      </xsl:when>
      <xsl:otherwise>{string-join($nodes/@*, ' ') => replace('[a-c]', '-') || substring($title, 1, 2)}</xsl:otherwise>
    </xsl:choose>
    <xsl:for-each select="1 to 2">
      <xsl:if test=". = $labels?* and map:contains($labels, 'a') and $nodes[last()] instance of element()">
        <p>{let $sum := sum($nodes/@*[. castable as xs:decimal]/xs:decimal(.)) return format-number(round($sum * 1.5), '0.00')}</p>
      </xsl:if>
    </xsl:for-each>
    <xsl:analyze-string select="concat($title, '1')" regex="(\d)">
      <xsl:matching-substring><b>{regex-group(1)}</b></xsl:matching-substring>
    </xsl:analyze-string>
  </xsl:template>
</xsl:stylesheet>
