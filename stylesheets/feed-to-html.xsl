<?xml version="1.0" encoding="UTF-8"?>
<!--
  A page for an RSS 2.0, RSS 1.0 or Atom feed. Whatever the feed holds is shown as text, and only http and https
  links are followed.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:atom="http://www.w3.org/2005/Atom" xmlns:rss="http://purl.org/rss/1.0/"
    xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/"
    xmlns:content="http://purl.org/rss/1.0/modules/content/" exclude-result-prefixes="atom rss rdf dc content">
  <xsl:output method="html" version="5" encoding="UTF-8" indent="no"/>

  <!-- The name of your site, shown above the feed's title. -->
  <xsl:param name="site" select="''"/>
  <!-- About how many characters of each entry are shown. -->
  <xsl:param name="length" select="280"/>

  <xsl:variable name="feed" select="/rss/channel[1] | /rdf:RDF/rss:channel[1] | /atom:feed"/>
  <xsl:variable name="home"
      select="normalize-space($feed/link | $feed/rss:link | $feed/self::atom:feed/atom:link[not(@rel != 'alternate')]/@href)"/>

  <xsl:template match="/">
    <xsl:if test="not($feed)">
      <xsl:message terminate="yes">This is not an RSS or Atom feed: its root is &lt;<xsl:value-of select="name(*)"/>&gt;.</xsl:message>
    </xsl:if>
    <xsl:variable name="title" select="($feed/title | $feed/rss:title | $feed/atom:title)[1]"/>
    <xsl:variable name="entries" select="$feed/item | rdf:RDF/rss:item | $feed/atom:entry"/>
    <html>
      <xsl:for-each select="($feed/language | $feed/dc:language | */@xml:lang)[1]">
        <xsl:attribute name="lang"><xsl:value-of select="normalize-space()"/></xsl:attribute>
      </xsl:for-each>
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
        <title>
          <xsl:apply-templates select="$title" mode="text"/>
          <xsl:if test="not($title)">Feed</xsl:if>
          <xsl:if test="string($site)"> · <xsl:value-of select="$site"/></xsl:if>
        </title>
        <style>
:root{color-scheme:light dark;--paper:#faf7f2;--band:#f3ebdd;--ink:#221d17;--soft:#675e52;--rule:#e4dbcb;--accent:#b4410e}
@media(prefers-color-scheme:dark){:root{--paper:#171513;--band:#211d19;--ink:#f1ebe1;--soft:#b0a697;--rule:#37312a;--accent:#ff9a62}}
body{margin:0;border-top:5px solid var(--accent);background:var(--paper);color:var(--ink);font:1rem/1.6 system-ui,sans-serif;overflow-wrap:anywhere}
header,main,footer{padding:0 max(1.25rem,50% - 25rem)}
header{padding-block:clamp(2rem,7vw,4.5rem) clamp(1.75rem,5vw,3rem);background:var(--band);border-bottom:1px solid var(--rule)}
h1,h2{margin:0;font-family:Charter,"Iowan Old Style",Georgia,serif;letter-spacing:-.015em}
h1{font-size:clamp(2.1rem,7vw,3.4rem);line-height:1.08}h2{font-size:1.4rem;line-height:1.25}
p{margin:.6rem 0 0;color:var(--soft)}header p{font-size:1.15rem;max-width:38rem}
a{color:inherit;text-decoration:none}a:hover{color:var(--accent);text-decoration:underline;text-underline-offset:.15em}
.site{margin:0 0 .75rem;color:var(--accent);font-size:.8rem;font-weight:700;letter-spacing:.12em;text-transform:uppercase}
.facts{margin-top:1.25rem;font-size:.875rem}.facts a,.file{color:var(--accent);font-weight:600}
article{display:grid;gap:.35rem 2rem;padding:1.9rem 0;border-bottom:1px solid var(--rule)}
.by{display:flex;flex-wrap:wrap;gap:0 .75rem;color:var(--soft);font-size:.85rem}time{color:var(--ink);font-weight:600}
ul{display:flex;flex-wrap:wrap;gap:.4rem;margin:.85rem 0 0;padding:0;list-style:none}ul:empty{display:none}
li{padding:.1rem .65rem;border-radius:1rem;background:var(--band);color:var(--soft);font-size:.78rem}
footer,.none{padding-block:2rem 3rem;color:var(--soft);font-size:.85rem}
@media(min-width:44rem){article{grid-template-columns:8.5rem 1fr}.by{flex-direction:column;padding-top:.2rem}}
</style>
      </head>
      <body>
        <header>
          <xsl:if test="string($site)"><p class="site"><xsl:value-of select="$site"/></p></xsl:if>
          <h1 dir="auto">
            <xsl:apply-templates select="$title" mode="text"/>
            <xsl:if test="not($title)">Feed</xsl:if>
          </h1>
          <xsl:for-each select="($feed/description | $feed/rss:description | $feed/atom:subtitle)[normalize-space()][1]">
            <p dir="auto"><xsl:apply-templates select="." mode="text"/></p>
          </xsl:for-each>
          <p class="facts">
            <xsl:value-of select="count($entries)"/>
            <xsl:choose>
              <xsl:when test="count($entries) = 1"> entry</xsl:when>
              <xsl:otherwise> entries</xsl:otherwise>
            </xsl:choose>
            <xsl:if test="starts-with($home, 'https://') or starts-with($home, 'http://')">
              <xsl:text> · </xsl:text>
              <a href="{$home}"><xsl:value-of select="substring-before(concat(substring-after($home, '//'), '/'), '/')"/></a>
            </xsl:if>
          </p>
        </header>
        <main>
          <xsl:apply-templates select="$entries"/>
          <xsl:if test="not($entries)"><p class="none">Nothing has been published yet.</p></xsl:if>
        </main>
        <footer>This page shows a web feed. To subscribe, give the feed’s address to a feed reader.</footer>
      </body>
    </html>
  </xsl:template>

  <!-- Each kind of feed says where the parts of an entry are. -->

  <xsl:template match="item">
    <xsl:call-template name="entry">
      <xsl:with-param name="title" select="title"/>
      <xsl:with-param name="link" select="link | guid[not(../link or @isPermaLink = 'false')][contains(., '://')]"/>
      <xsl:with-param name="date" select="pubDate | dc:date"/>
      <xsl:with-param name="author" select="dc:creator | author"/>
      <xsl:with-param name="summary" select="description | content:encoded[not(../description/text())]"/>
      <xsl:with-param name="topics" select="category"/>
      <xsl:with-param name="file" select="enclosure/@url"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="rss:item">
    <xsl:call-template name="entry">
      <xsl:with-param name="title" select="rss:title"/>
      <xsl:with-param name="link" select="rss:link"/>
      <xsl:with-param name="date" select="dc:date"/>
      <xsl:with-param name="author" select="dc:creator"/>
      <xsl:with-param name="summary" select="rss:description | content:encoded[not(../rss:description/text())]"/>
      <xsl:with-param name="topics" select="dc:subject"/>
      <xsl:with-param name="file" select="/.."/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="atom:entry">
    <xsl:call-template name="entry">
      <xsl:with-param name="title" select="atom:title"/>
      <xsl:with-param name="link" select="atom:link[not(@rel != 'alternate')]/@href"/>
      <xsl:with-param name="date" select="atom:published | atom:updated[not(../atom:published)]"/>
      <xsl:with-param name="author" select="atom:author/atom:name"/>
      <xsl:with-param name="summary" select="atom:summary | atom:content[not(../atom:summary/node())]"/>
      <xsl:with-param name="topics" select="atom:category/@label | atom:category[not(@label)]/@term"/>
      <xsl:with-param name="file" select="atom:link[@rel = 'enclosure']/@href"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template name="entry">
    <xsl:param name="title"/>
    <xsl:param name="link"/>
    <xsl:param name="date"/>
    <xsl:param name="author"/>
    <xsl:param name="summary"/>
    <xsl:param name="topics"/>
    <xsl:param name="file"/>
    <article>
      <div class="by">
        <xsl:apply-templates select="$date[1]" mode="date"/>
        <xsl:if test="$author"><span><xsl:value-of select="$author"/></span></xsl:if>
      </div>
      <div dir="auto">
        <h2>
          <a>
            <xsl:apply-templates select="$link[1]" mode="href"/>
            <xsl:apply-templates select="$title[1]" mode="text"/>
            <xsl:if test="not(normalize-space($title))">Untitled</xsl:if>
          </a>
        </h2>
        <xsl:if test="$summary"><p><xsl:apply-templates select="$summary[1]" mode="text"/></p></xsl:if>
        <xsl:if test="$topics or $file">
          <ul>
            <xsl:if test="$file">
              <li><a class="file"><xsl:apply-templates select="$file[1]" mode="href"/>Attachment</a></li>
            </xsl:if>
            <xsl:for-each select="$topics"><li><xsl:value-of select="."/></li></xsl:for-each>
          </ul>
        </xsl:if>
      </div>
    </article>
  </xsl:template>

  <!-- The href attribute, if the address is http or https, or is relative to one that is. -->
  <xsl:template match="* | @*" mode="href">
    <xsl:param name="address" select="normalize-space()"/>
    <xsl:param name="bases" select="ancestor::*/@xml:base"/>
    <xsl:param name="last-base" select="$home"/>
    <xsl:variable name="start" select="translate(substring($address, 1, 8), 'HTPS', 'htps')"/>
    <xsl:choose>
      <xsl:when test="$start = 'https://' or starts-with($start, 'http://')">
        <xsl:attribute name="href"><xsl:value-of select="$address"/></xsl:attribute>
      </xsl:when>
      <xsl:when test="not($address) or contains(substring-before(concat($address, '/'), '/'), ':')"/>
      <xsl:when test="$bases or $last-base">
        <xsl:variable name="base" select="concat($bases[last()], substring($last-base, 1 div not($bases)))"/>
        <xsl:variable name="joined">
          <xsl:call-template name="stem">
            <xsl:with-param name="base" select="substring-before(concat($base, '?'), '?')"/>
            <xsl:with-param name="address" select="$address"/>
          </xsl:call-template>
          <xsl:value-of select="$address"/>
        </xsl:variable>
        <xsl:apply-templates select="." mode="href">
          <xsl:with-param name="address" select="string($joined)"/>
          <xsl:with-param name="bases" select="$bases[position() != last()]"/>
          <xsl:with-param name="last-base" select="substring($last-base, 1 div boolean($bases))"/>
        </xsl:apply-templates>
      </xsl:when>
    </xsl:choose>
  </xsl:template>

  <!-- The part of a base that a relative address is added to. -->
  <xsl:template name="stem">
    <xsl:param name="base"/>
    <xsl:param name="address"/>
    <xsl:choose>
      <xsl:when test="starts-with($address, '//')"><xsl:value-of select="substring-before($base, '//')"/></xsl:when>
      <xsl:when test="contains($base, '://')">
        <xsl:variable name="rest" select="substring-after($base, '://')"/>
        <xsl:value-of select="concat(substring-before($base, '://'), '://', substring-before(concat($rest, '/'), '/'))"/>
        <xsl:call-template name="stem">
          <xsl:with-param name="base" select="concat('/', substring-after($rest, '/'))"/>
          <xsl:with-param name="address" select="$address"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="contains($base, '/') and not(starts-with($address, '/'))">
        <xsl:value-of select="concat(substring-before($base, '/'), '/')"/>
        <xsl:call-template name="stem">
          <xsl:with-param name="base" select="substring-after($base, '/')"/>
          <xsl:with-param name="address" select="$address"/>
        </xsl:call-template>
      </xsl:when>
    </xsl:choose>
  </xsl:template>

  <!-- "Tue, 03 Mar 2026 09:00:00 GMT" and "2026-03-03T09:00:00Z" are both "3 Mar 2026". Any other stays as it is. -->
  <xsl:template match="*" mode="date">
    <xsl:variable name="months" select="'JanFebMarAprMayJunJulAugSepOctNovDec'"/>
    <xsl:variable name="date" select="normalize-space()"/>
    <xsl:variable name="plain" select="normalize-space(substring($date, 1 + 4 * (substring($date, 4, 1) = ',')))"/>
    <xsl:variable name="day" select="number(substring-before($plain, ' '))"/>
    <time>
      <xsl:choose>
        <xsl:when test="translate(substring($date, 1, 10), '123456789', '000000000') = '0000-00-00'">
          <xsl:value-of select="concat(number(substring($date, 9, 2)), ' ',
              substring($months, 3 * substring($date, 6, 2) - 2, 3), ' ', substring($date, 1, 4))"/>
        </xsl:when>
        <xsl:when test="$day and substring(substring-after($plain, ' '), 5, 4) > 999">
          <xsl:value-of select="concat($day, ' ', substring(substring-after($plain, ' '), 1, 8))"/>
        </xsl:when>
        <xsl:otherwise><xsl:value-of select="$date"/></xsl:otherwise>
      </xsl:choose>
    </time>
  </xsl:template>

  <!-- Text: first what holds HTML as a string, then what holds XHTML, then plain text. -->

  <xsl:template mode="text" priority="1"
      match="description[not(*)] | rss:description | content:encoded | atom:*[@type = 'html']">
    <xsl:variable name="text">
      <xsl:call-template name="drop-tags"><xsl:with-param name="html" select="string()"/></xsl:call-template>
    </xsl:variable>
    <xsl:variable name="short">
      <xsl:call-template name="shorten"><xsl:with-param name="text" select="normalize-space($text)"/></xsl:call-template>
    </xsl:variable>
    <xsl:call-template name="decode"><xsl:with-param name="text" select="string($short)"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="*[*]" mode="text">
    <xsl:variable name="text"><xsl:apply-templates mode="words"/></xsl:variable>
    <xsl:call-template name="shorten"><xsl:with-param name="text" select="normalize-space($text)"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="*" mode="text">
    <xsl:call-template name="shorten"><xsl:with-param name="text" select="normalize-space()"/></xsl:call-template>
  </xsl:template>

  <!-- The elements that do not separate words. -->
  <xsl:variable name="inline" select="' a abbr b cite code del em i ins kbd mark q s small span strong sub sup u '"/>

  <xsl:template match="*" mode="words">
    <xsl:variable name="gap" select="substring(' ', 1 div not(contains($inline, concat(' ', local-name(), ' '))))"/>
    <xsl:value-of select="$gap"/>
    <xsl:if test="local-name() != 'script' and local-name() != 'style'"><xsl:apply-templates mode="words"/></xsl:if>
    <xsl:value-of select="$gap"/>
  </xsl:template>

  <!-- Stops once it has found more text than will be shown. -->
  <xsl:template name="drop-tags">
    <xsl:param name="html"/>
    <xsl:param name="room" select="$length + 200"/>
    <xsl:choose>
      <xsl:when test="$room > 0 and contains($html, '&lt;')">
        <xsl:variable name="before" select="substring-before($html, '&lt;')"/>
        <xsl:variable name="after" select="substring-after($html, '&lt;')"/>
        <xsl:variable name="head" select="translate(substring($after, 1, 9),
            'ABCDEFGHIJKLMNOPQRSTUVWXYZ>&#9;&#10;', 'abcdefghijklmnopqrstuvwxyz   ')"/>
        <xsl:variable name="name" select="substring-before($head, ' ')"/>
        <xsl:variable name="end">
          <xsl:choose>
            <xsl:when test="not(contains('abcdefghijklmnopqrstuvwxyz/!?', substring($head, 1, 1)))"/>
            <xsl:when test="starts-with($head, '!--')">--></xsl:when>
            <xsl:when test="$name = 'script' or $name = 'style'">/<xsl:value-of select="substring($after, 1, string-length($name))"/>></xsl:when>
            <xsl:when test="contains($after, '>')">></xsl:when>
          </xsl:choose>
        </xsl:variable>
        <xsl:value-of select="$before"/>
        <xsl:choose>
          <xsl:when test="$end = ''">&lt;</xsl:when>
          <xsl:when test="not(contains($inline, concat(' ', translate($name, '/', ''), ' ')))"><xsl:text> </xsl:text></xsl:when>
        </xsl:choose>
        <xsl:call-template name="drop-tags">
          <xsl:with-param name="html" select="substring-after($after, $end)"/>
          <xsl:with-param name="room" select="$room - string-length(normalize-space($before)) - 0.5"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="$room > 0"><xsl:value-of select="$html"/></xsl:when>
    </xsl:choose>
  </xsl:template>

  <!-- Cuts at the end of a word. A title is never cut. -->
  <xsl:template name="shorten">
    <xsl:param name="text"/>
    <xsl:choose>
      <xsl:when test="string-length($text) > $length + 30 and local-name() != 'title'">
        <xsl:value-of select="concat(substring($text, 1, $length), substring-before(substring($text, $length + 1, 30), ' '), ' …')"/>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:variable name="characters" select="concat(&quot; apos;' #39;' #039;' #x27;' &quot;,
      'amp;&amp; #38;&amp; #038;&amp; lt;&lt; gt;> quot;&quot; #34;&quot; nbsp;&#160; #160;&#160; ndash;– #8211;– ',
      'mdash;— #8212;— lsquo;‘ #8216;‘ rsquo;’ #8217;’ ldquo;“ #8220;“ rdquo;” #8221;” hellip;… #8230;… ')"/>

  <!-- Character references. One that is not in the table is passed on for the browser: it can never make markup. -->
  <xsl:template name="decode">
    <xsl:param name="text"/>
    <xsl:choose>
      <xsl:when test="contains($text, '&amp;')">
        <xsl:variable name="after" select="substring-after($text, '&amp;')"/>
        <xsl:variable name="name" select="substring-before(substring($after, 1, 12), ';')"/>
        <xsl:variable name="is-reference" select="$name and
            not(translate($name, '#0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ', ''))"/>
        <xsl:variable name="known" select="substring(substring-after($characters, concat(' ', $name, ';')), 1, 1)"/>
        <xsl:value-of select="substring-before($text, '&amp;')"/>
        <xsl:choose>
          <xsl:when test="not($is-reference)">&amp;</xsl:when>
          <xsl:when test="$known"><xsl:value-of select="$known"/></xsl:when>
          <xsl:otherwise><xsl:value-of select="concat('&amp;', $name, ';')" disable-output-escaping="yes"/></xsl:otherwise>
        </xsl:choose>
        <xsl:call-template name="decode">
          <xsl:with-param name="text" select="substring($after, 1 + $is-reference * (string-length($name) + 1))"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
