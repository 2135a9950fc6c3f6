<!-- Mixed content as a page, with contents, numbers and cross-references. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8" indent="no"/>
  <xsl:key name="section" match="section" use="@id"/>
  <xsl:template match="/article">
    <html>
      <body>
        <ol><xsl:apply-templates select="section" mode="contents"/></ol>
        <xsl:apply-templates/>
      </body>
    </html>
  </xsl:template>
  <xsl:template match="section" mode="contents">
    <li><a href="#{@id}"><xsl:value-of select="title"/></a></li>
  </xsl:template>
  <xsl:template match="section"><div id="{@id}"><xsl:apply-templates/></div></xsl:template>
  <xsl:template match="section/title"><h2><xsl:number count="section" format="1. "/><xsl:apply-templates/></h2></xsl:template>
  <xsl:template match="para"><p><xsl:apply-templates/></p></xsl:template>
  <xsl:template match="emphasis"><em><xsl:apply-templates/></em></xsl:template>
  <xsl:template match="code"><code><xsl:apply-templates/></code></xsl:template>
  <xsl:template match="link"><a href="#{@to}"><xsl:value-of select="key('section', @to)/title"/></a></xsl:template>
</xsl:stylesheet>
