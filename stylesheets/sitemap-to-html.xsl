<?xml version="1.0" encoding="UTF-8"?>
<!-- A table of the pages in a sitemap, or of the sitemaps in a sitemap index. Only http and https links are followed. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" version="5" encoding="UTF-8" indent="no"/>

  <!-- The name of your site, shown in the heading. -->
  <xsl:param name="site" select="''"/>

  <!-- Names are matched in any namespace: sitemaps in use have several, or none. -->
  <xsl:template match="/">
    <xsl:variable name="is-index" select="local-name(*) = 'sitemapindex'"/>
    <xsl:if test="not($is-index or local-name(*) = 'urlset')">
      <xsl:message terminate="yes">This is not a sitemap: its root is &lt;<xsl:value-of select="name(*)"/>&gt;.</xsl:message>
    </xsl:if>
    <xsl:variable name="rows" select="*/*[local-name() = 'url' or local-name() = 'sitemap']"/>
    <xsl:variable name="title">
      <xsl:text>Sitemap</xsl:text>
      <xsl:if test="$is-index"> index</xsl:if>
      <xsl:if test="string($site)"> of <xsl:value-of select="$site"/></xsl:if>
    </xsl:variable>
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title><xsl:value-of select="$title"/></title>
        <style>
:root{color-scheme:light dark;--paper:#faf7f2;--band:#f3ebdd;--ink:#221d17;--soft:#675e52;--rule:#e4dbcb;--accent:#b4410e}
@media(prefers-color-scheme:dark){:root{--paper:#171513;--band:#211d19;--ink:#f1ebe1;--soft:#b0a697;--rule:#37312a;--accent:#ff9a62}}
body{margin:0;border-top:5px solid var(--accent);background:var(--paper);color:var(--ink);font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
header,main{padding:2rem max(1.25rem,50% - 30rem)}header{padding-top:3rem;background:var(--band);border-bottom:1px solid var(--rule)}
h1{margin:0;font:700 clamp(1.9rem,6vw,2.8rem)/1.1 Charter,"Iowan Old Style",Georgia,serif;letter-spacing:-.015em}
p{margin:.75rem 0 0;color:var(--soft)}table{width:100%;border-collapse:collapse;font-size:.9rem}
th,td{padding:.7rem .6rem;border-bottom:1px solid var(--rule);text-align:left;vertical-align:top}tbody tr:hover{background:var(--band)}
th{position:sticky;top:0;background:var(--paper);font-size:.72rem;letter-spacing:.1em;text-transform:uppercase}
th,td+td{color:var(--soft);white-space:nowrap;font-variant-numeric:tabular-nums}
a[href]{color:var(--accent);text-decoration:none}a[href]:hover{text-decoration:underline}
@media(max-width:36rem){tr :nth-child(n+3){display:none}}
</style>
      </head>
      <body>
        <header>
          <h1><xsl:value-of select="$title"/></h1>
          <p>
            <xsl:value-of select="count($rows)"/>
            <xsl:choose>
              <xsl:when test="$is-index"> sitemap</xsl:when>
              <xsl:otherwise> page</xsl:otherwise>
            </xsl:choose>
            <xsl:if test="count($rows) != 1">s</xsl:if>
          </p>
        </header>
        <main>
          <table>
            <thead>
              <tr>
                <th>Address</th>
                <th>Changed</th>
                <xsl:if test="not($is-index)"><th>Frequency</th><th>Priority</th></xsl:if>
              </tr>
            </thead>
            <tbody><xsl:apply-templates select="$rows"/></tbody>
          </table>
        </main>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="*">
    <xsl:variable name="address" select="normalize-space(*[local-name() = 'loc'])"/>
    <xsl:variable name="scheme" select="translate(substring-before($address, '://'), 'HTPS', 'htps')"/>
    <tr>
      <td>
        <a>
          <xsl:if test="$scheme = 'https' or $scheme = 'http'">
            <xsl:attribute name="href"><xsl:value-of select="$address"/></xsl:attribute>
          </xsl:if>
          <xsl:value-of select="$address"/>
        </a>
      </td>
      <td><xsl:value-of select="substring(normalize-space(*[local-name() = 'lastmod']), 1, 10)"/></td>
      <xsl:if test="local-name() = 'url'">
        <td><xsl:value-of select="*[local-name() = 'changefreq']"/></td>
        <td><xsl:value-of select="*[local-name() = 'priority']"/></td>
      </xsl:if>
    </tr>
  </xsl:template>
</xsl:stylesheet>
