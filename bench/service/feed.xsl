<!-- What a site typically links from its feed: each item's title, link, date, categories and text, as they are. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:dc="http://purl.org/dc/elements/1.1/" exclude-result-prefixes="dc">
  <xsl:output method="html" encoding="UTF-8" doctype-system="about:legacy-compat"/>

  <xsl:template match="/rss">
    <html lang="{channel/language}">
      <head><title><xsl:value-of select="channel/title"/></title></head>
      <body>
        <h1><a href="{channel/link}"><xsl:value-of select="channel/title"/></a></h1>
        <p><xsl:value-of select="channel/description"/> (<xsl:value-of select="count(channel/item)"/> items)</p>
        <xsl:apply-templates select="channel/item"/>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="item">
    <article id="item-{position()}">
      <h2><a href="{link}"><xsl:value-of select="title"/></a></h2>
      <p class="by"><xsl:value-of select="substring(pubDate, 6, 11)"/>, <xsl:value-of select="dc:creator"/></p>
      <xsl:if test="category">
        <ul><xsl:for-each select="category"><li><xsl:value-of select="."/></li></xsl:for-each></ul>
      </xsl:if>
      <div><xsl:value-of select="description" disable-output-escaping="yes"/></div>
    </article>
  </xsl:template>
</xsl:stylesheet>
