<?xml version="1.0" encoding="UTF-8"?>
<!-- Points the asset links of a page or a feed at a CDN. Links to other pages, and all else, are copied. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:media="http://search.yahoo.com/mrss/">
  <!-- No method: a page stays HTML, as HTML5, and anything else stays XML. -->
  <xsl:output version="5" encoding="UTF-8" indent="no"/>

  <!-- The new host, with its port if it has one. When empty, a link keeps its own. -->
  <xsl:param name="host" select="''"/>
  <!-- The new scheme. When empty, a link keeps its own, and one that had no host gets https. -->
  <xsl:param name="scheme" select="''"/>
  <!-- Goes before each path. -->
  <xsl:param name="prefix" select="''"/>
  <!-- Is added to each query. -->
  <xsl:param name="query" select="''"/>
  <!-- Your own hosts, between spaces, or * for all. Links to them are rewritten, as are links with no host. -->
  <xsl:param name="from" select="''"/>
  <!-- The folder of the page, which a link such as img/a.png is relative to. -->
  <xsl:param name="base" select="'/'"/>

  <xsl:variable name="upper" select="'ABCDEFGHIJKLMNOPQRSTUVWXYZ'"/>
  <xsl:variable name="lower" select="'abcdefghijklmnopqrstuvwxyz'"/>
  <xsl:variable name="hosts" select="concat(' ', normalize-space(translate($from, concat($upper, ','), concat($lower, ' '))), ' ')"/>
  <xsl:variable name="root">
    <xsl:call-template name="folder"><xsl:with-param name="path" select="$prefix"/></xsl:call-template>
  </xsl:variable>
  <xsl:variable name="page-folder">
    <xsl:call-template name="folder"><xsl:with-param name="path" select="$base"/></xsl:call-template>
  </xsl:variable>

  <xsl:template match="@* | node()">
    <xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy>
  </xsl:template>

  <xsl:template match="*[contains(' img script source video audio track embed input ', concat(' ', local-name(), ' '))]/@src
      | *[local-name() = 'video']/@poster | *[local-name() = 'object']/@data | *[local-name() = 'image']/@*[local-name() = 'href']
      | enclosure/@url | media:content/@url | media:thumbnail/@url">
    <xsl:attribute name="{name()}" namespace="{namespace-uri()}"><xsl:call-template name="link"/></xsl:attribute>
  </xsl:template>

  <xsl:template match="*[local-name() = 'link']/@href">
    <xsl:variable name="rel" select="translate(../@rel, $upper, $lower)"/>
    <xsl:choose>
      <xsl:when test="contains($rel, 'stylesheet') or contains($rel, 'icon') or contains($rel, 'preload') or $rel = 'enclosure'">
        <xsl:attribute name="href"><xsl:call-template name="link"/></xsl:attribute>
      </xsl:when>
      <xsl:otherwise><xsl:copy/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="@srcset | @imagesrcset">
    <xsl:attribute name="{name()}"><xsl:call-template name="candidates"/></xsl:attribute>
  </xsl:template>

  <!-- In a srcset an address runs to the next space, and may hold commas; what describes it runs to the next comma. -->
  <xsl:template name="candidates">
    <xsl:param name="list" select="normalize-space()"/>
    <xsl:variable name="word" select="substring-before(concat($list, ' '), ' ')"/>
    <xsl:variable name="address" select="substring($word, 1, string-length($word) - (substring($word, string-length($word)) = ','))"/>
    <xsl:variable name="after" select="substring($list, string-length($address) + 1)"/>
    <xsl:variable name="rest" select="normalize-space(substring-after($after, ','))"/>
    <xsl:call-template name="link"><xsl:with-param name="link" select="$address"/></xsl:call-template>
    <xsl:value-of select="substring-before(concat($after, ','), ',')"/>
    <xsl:if test="$rest">
      <xsl:text>, </xsl:text>
      <xsl:call-template name="candidates"><xsl:with-param name="list" select="$rest"/></xsl:call-template>
    </xsl:if>
  </xsl:template>

  <xsl:template name="link">
    <xsl:param name="link" select="string()"/>
    <xsl:variable name="address" select="normalize-space($link)"/>
    <xsl:variable name="first" select="substring-before(concat(translate($address, '?#', '//'), '/'), '/')"/>
    <xsl:variable name="own-scheme" select="translate(substring-before($first, ':'), $upper, $lower)"/>
    <xsl:variable name="rest" select="substring($address, string-length($own-scheme) + 1 + boolean($own-scheme))"/>
    <xsl:variable name="has-host" select="starts-with($rest, '//')"/>
    <xsl:variable name="own-host"
        select="substring-before(concat(translate(substring($rest, 3 div $has-host), '?#', '//'), '/'), '/')"/>
    <xsl:variable name="local" select="substring($rest, 1 + $has-host * (2 + string-length($own-host)))"/>
    <xsl:variable name="is-web" select="not($own-scheme) or ($has-host and ($own-scheme = 'http' or $own-scheme = 'https'))"/>
    <xsl:variable name="is-ours" select="not($has-host) or $hosts = ' * '
        or contains($hosts, concat(' ', translate($own-host, $upper, $lower), ' '))"/>
    <xsl:choose>
      <xsl:when test="$address and not(starts-with($address, '#')) and $is-web and $is-ours">
        <xsl:if test="string($host) or $has-host">
          <xsl:choose>
            <xsl:when test="string($scheme)"><xsl:value-of select="translate($scheme, ':/', '')"/>:</xsl:when>
            <xsl:when test="$own-scheme"><xsl:value-of select="$own-scheme"/>:</xsl:when>
            <xsl:when test="not($has-host)">https:</xsl:when>
          </xsl:choose>
          <xsl:value-of select="concat('//', $host, substring($own-host, 1 div not(string($host))))"/>
        </xsl:if>
        <xsl:choose>
          <xsl:when test="$has-host or starts-with($local, '/')"><xsl:value-of select="$root"/></xsl:when>
          <xsl:when test="concat($host, $root)"><xsl:value-of select="concat($root, $page-folder, '/')"/></xsl:when>
        </xsl:choose>
        <xsl:call-template name="with-query"><xsl:with-param name="local" select="$local"/></xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$link"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="with-query">
    <xsl:param name="local"/>
    <xsl:variable name="resource" select="substring-before(concat($local, '#'), '#')"/>
    <xsl:value-of select="$resource"/>
    <xsl:if test="string($query)">
      <xsl:value-of select="substring('?&amp;', 1 + contains($resource, '?'), 1)"/>
      <xsl:value-of select="substring($query, 1 + starts-with($query, '?'))"/>
    </xsl:if>
    <xsl:value-of select="substring($local, string-length($resource) + 1)"/>
  </xsl:template>

  <!-- "static", "/static" and "/static/" are all "/static", and "/" is nothing. -->
  <xsl:template name="folder">
    <xsl:param name="path"/>
    <xsl:variable name="rooted" select="concat('/', substring($path, 1 + starts-with($path, '/')))"/>
    <xsl:value-of select="substring($rooted, 1, string-length($rooted) - (substring($rooted, string-length($rooted)) = '/'))"/>
  </xsl:template>
</xsl:stylesheet>
