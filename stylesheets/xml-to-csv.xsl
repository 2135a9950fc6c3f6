<?xml version="1.0" encoding="UTF-8"?>
<!-- Records as CSV (RFC 4180): a column for each attribute and each element with text, at any depth. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
    xmlns:str="http://exslt.org/strings">
  <xsl:output method="text" encoding="UTF-8" media-type="text/csv"/>

  <!-- The name of the element that is a row. By default, the record that is repeated nearest to the root.
       /* is the root element. -->
  <xsl:param name="row" select="''"/>
  <xsl:param name="delimiter" select="','"/>
  <!-- Stands between the values of a field that a row has more than once. -->
  <xsl:param name="join" select="'; '"/>

  <!-- The paths of the fields to write, such as "@id customer/name". By default, all that the rows have. -->
  <xsl:param name="columns" select="''"/>
  <!-- "no" leaves out the headings. "paths" gives only what could stand in $columns. -->
  <xsl:param name="header" select="'yes'"/>

  <xsl:key name="siblings" match="*" use="concat(generate-id(..), ' ', name())"/>
  <xsl:key name="name" match="*" use="name()"/>
  <xsl:key name="column" match="cell" use="@name"/>

  <xsl:template match="/">
    <xsl:variable name="candidates" select="/self::node()[string($row)]//*"/>
    <xsl:variable name="escaped">
      <xsl:for-each select="$candidates[contains(name(), '_x')][generate-id() = generate-id(key('name', name()))]">
        <xsl:variable name="key">
          <xsl:call-template name="unescape"><xsl:with-param name="text" select="name()"/></xsl:call-template>
        </xsl:variable>
        <xsl:if test="$key = $row"><xsl:value-of select="name()"/></xsl:if>
      </xsl:for-each>
    </xsl:variable>
    <xsl:variable name="named" select="$candidates[name() = $row or local-name() = $row or name() = $escaped] | *[$row = '/*']"/>
    <xsl:choose>
      <xsl:when test="$named">
        <xsl:call-template name="table"><xsl:with-param name="rows" select="$named"/></xsl:call-template>
      </xsl:when>
      <xsl:when test="string($row)">
        <xsl:message terminate="yes">The document has no element named "<xsl:value-of select="$row"/>".</xsl:message>
      </xsl:when>
      <xsl:otherwise>
        <xsl:call-template name="find-rows"><xsl:with-param name="level" select="*/*"/></xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- Goes down a level at a time, until siblings of one name have fields. The most numerous are the rows. -->
  <xsl:template name="find-rows">
    <xsl:param name="level"/>
    <xsl:variable name="repeated" select="$level[* or @*][generate-id() =
        generate-id(key('siblings', concat(generate-id(..), ' ', name()))[2])]"/>
    <xsl:choose>
      <xsl:when test="$repeated">
        <xsl:for-each select="$repeated">
          <xsl:sort select="count(key('siblings', concat(generate-id(..), ' ', name())))" data-type="number" order="descending"/>
          <xsl:if test="position() = 1">
            <xsl:call-template name="table">
              <xsl:with-param name="rows" select="$level[name() = name(current())]"/>
            </xsl:call-template>
          </xsl:if>
        </xsl:for-each>
      </xsl:when>
      <xsl:when test="$level/*">
        <xsl:call-template name="find-rows"><xsl:with-param name="level" select="$level/*"/></xsl:call-template>
      </xsl:when>
      <!-- One record, or a list of plain values, or else the root is the only record. -->
      <xsl:otherwise>
        <xsl:variable name="is-list" select="*/* and not(*/*[name() != name(/*/*)])"/>
        <xsl:call-template name="table">
          <xsl:with-param name="rows" select="*/*[$is-list] | *[not($is-list)]"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="table">
    <xsl:param name="rows"/>
    <xsl:variable name="are-values" select="not($rows[* or @*])"/>
    <xsl:variable name="flat">
      <xsl:for-each select="$rows">
        <row>
          <xsl:apply-templates select="@* | *[not(../text()[normalize-space()])]" mode="cells"/>
          <xsl:if test="text()[normalize-space()] or ($are-values and parent::*)">
            <cell name="{name()}"><xsl:value-of select="."/></cell>
          </xsl:if>
        </row>
      </xsl:for-each>
    </xsl:variable>
    <xsl:for-each select="exsl:node-set($flat)">
      <xsl:variable name="chosen" select="str:tokenize($columns)"/>
      <xsl:variable name="paths" select="$chosen
          | self::node()[not($chosen)]/row/cell[generate-id() = generate-id(key('column', @name))]/@name"/>
      <xsl:for-each select="$paths[$header = 'paths']"><xsl:value-of select="concat(., '&#10;')"/></xsl:for-each>
      <xsl:for-each select="$paths[$header != 'no' and $header != 'paths']">
        <xsl:variable name="bare" select="translate(., '@', '')"/>
        <xsl:variable name="is-taken" select=". != $bare and $paths = $bare"/>
        <xsl:variable name="heading">
          <xsl:call-template name="heading"><xsl:with-param name="path" select="$bare"/></xsl:call-template>
        </xsl:variable>
        <xsl:call-template name="field">
          <xsl:with-param name="text" select="concat($heading, substring(' (attribute)', 1 div $is-taken))"/>
        </xsl:call-template>
      </xsl:for-each>
      <xsl:for-each select="row[$header != 'paths']">
        <xsl:variable name="cells" select="cell"/>
        <xsl:for-each select="$paths">
          <xsl:variable name="text">
            <xsl:for-each select="$cells[@name = current()]">
              <xsl:if test="position() > 1"><xsl:value-of select="$join"/></xsl:if>
              <xsl:value-of select="."/>
            </xsl:for-each>
          </xsl:variable>
          <xsl:call-template name="field"><xsl:with-param name="text" select="string($text)"/></xsl:call-template>
        </xsl:for-each>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="@*" mode="cells">
    <xsl:param name="path"/>
    <cell name="{$path}@{name()}"><xsl:value-of select="."/></cell>
  </xsl:template>

  <xsl:template match="*" mode="cells">
    <xsl:param name="path"/>
    <xsl:variable name="is-field" select="text()[normalize-space()] or not(* or @*)"/>
    <xsl:if test="$is-field"><cell name="{$path}{name()}"><xsl:value-of select="."/></cell></xsl:if>
    <xsl:apply-templates select="@* | *[not($is-field)]" mode="cells">
      <xsl:with-param name="path" select="concat($path, name(), '/')"/>
    </xsl:apply-templates>
  </xsl:template>

  <xsl:template name="heading">
    <xsl:param name="path"/>
    <xsl:variable name="name" select="substring-before(concat($path, '/'), '/')"/>
    <!-- _x_ stands for the empty key. -->
    <xsl:if test="$name != '_x_'">
      <xsl:call-template name="unescape"><xsl:with-param name="text" select="$name"/></xsl:call-template>
    </xsl:if>
    <xsl:if test="$name != $path">
      <xsl:text>/</xsl:text>
      <xsl:call-template name="heading"><xsl:with-param name="path" select="substring-after($path, '/')"/></xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- A JSON key that is no XML name arrives escaped: "paid on" is paid_x0020_on. -->
  <xsl:template name="unescape">
    <xsl:param name="text"/>
    <xsl:variable name="rest" select="substring-after($text, '_x')"/>
    <xsl:variable name="digits" select="substring-before($rest, '_')"/>
    <xsl:variable name="hex" select="'0123456789ABCDEF'"/>
    <xsl:variable name="six" select="concat(substring('00', 1 div (string-length($digits) = 4)), $digits)"/>
    <xsl:variable name="code" select="string-length(substring-before($hex, substring($six, 1, 1))) * 1048576
        + string-length(substring-before($hex, substring($six, 2, 1))) * 65536
        + string-length(substring-before($hex, substring($six, 3, 1))) * 4096
        + string-length(substring-before($hex, substring($six, 4, 1))) * 256
        + string-length(substring-before($hex, substring($six, 5, 1))) * 16
        + string-length(substring-before($hex, substring($six, 6, 1)))"/>
    <xsl:variable name="is-character" select="$code = 9 or $code = 10 or $code = 13 or ($code > 31 and 55296 > $code)
        or ($code > 57343 and 65534 > $code) or ($code > 65535 and 1114112 > $code)"/>
    <xsl:value-of select="substring-before(concat($text, '_x'), '_x')"/>
    <xsl:choose>
      <xsl:when test="string-length($six) = 6 and not(translate($six, $hex, '')) and $is-character">
        <xsl:variable name="bytes">
          <xsl:call-template name="utf-8"><xsl:with-param name="code" select="$code"/></xsl:call-template>
        </xsl:variable>
        <xsl:value-of select="str:decode-uri($bytes)"/>
        <xsl:call-template name="unescape"><xsl:with-param name="text" select="substring-after($rest, '_')"/></xsl:call-template>
      </xsl:when>
      <xsl:when test="contains($text, '_x')">
        <xsl:text>_x</xsl:text>
        <xsl:call-template name="unescape"><xsl:with-param name="text" select="$rest"/></xsl:call-template>
      </xsl:when>
    </xsl:choose>
  </xsl:template>

  <!-- The percent-escaped UTF-8 of a code point. $room is how many values the first byte can hold. -->
  <xsl:template name="utf-8">
    <xsl:param name="code"/>
    <xsl:param name="room" select="128"/>
    <xsl:variable name="fits" select="$room > $code"/>
    <xsl:if test="not($fits)">
      <xsl:call-template name="utf-8">
        <xsl:with-param name="code" select="floor($code div 64)"/>
        <xsl:with-param name="room" select="$room div (2 + 2 * ($room = 128))"/>
      </xsl:call-template>
    </xsl:if>
    <xsl:variable name="byte" select="$fits * (256 - 2 * $room + $code) + not($fits) * (128 + $code mod 64)"/>
    <xsl:value-of select="concat('%', substring('0123456789ABCDEF', floor($byte div 16) + 1, 1),
        substring('0123456789ABCDEF', $byte mod 16 + 1, 1))"/>
  </xsl:template>

  <!-- One field and what follows it. An apostrophe keeps a spreadsheet from running it; a signed number needs none. -->
  <xsl:template name="field">
    <xsl:param name="text"/>
    <xsl:variable name="trimmed" select="normalize-space($text)"/>
    <xsl:variable name="unsigned" select="translate(substring($trimmed, 2), 'E', 'e')"/>
    <xsl:variable name="mantissa" select="substring-before(concat($unsigned, 'e'), 'e')"/>
    <xsl:variable name="exponent" select="substring-after(concat($unsigned, substring('e0', 1 div not(contains($unsigned, 'e')))), 'e')"/>
    <xsl:variable name="is-number" select="(starts-with($trimmed, '-') or starts-with($trimmed, '+'))
        and translate($mantissa, '.', '') and contains('.', translate($mantissa, '0123456789', ''))
        and translate($exponent, '+-', '') and not(translate(substring($exponent, 1, 1), '+-0123456789', ''))
        and not(translate(substring($exponent, 2), '0123456789', ''))"/>
    <xsl:variable name="is-formula" select="$trimmed and not($is-number) and
        (contains('=+-@＝＋－＠', substring($trimmed, 1, 1)) or contains('&#9;&#13;', substring($text, 1, 1)))"/>
    <xsl:variable name="is-quoted" select="translate($text, ',;&quot;&#9;&#10;&#13;', '') != $text
        or contains($text, $delimiter) or (last() = 1 and not($text))"/>
    <xsl:if test="$is-quoted">"</xsl:if>
    <xsl:if test="$is-formula">'</xsl:if>
    <xsl:call-template name="double-quotes"><xsl:with-param name="text" select="$text"/></xsl:call-template>
    <xsl:if test="$is-quoted">"</xsl:if>
    <xsl:choose>
      <xsl:when test="position() = last()"><xsl:text>&#13;&#10;</xsl:text></xsl:when>
      <xsl:otherwise><xsl:value-of select="$delimiter"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="double-quotes">
    <xsl:param name="text"/>
    <xsl:choose>
      <xsl:when test="contains($text, '&quot;')">
        <xsl:value-of select="concat(substring-before($text, '&quot;'), '&quot;&quot;')"/>
        <xsl:call-template name="double-quotes">
          <xsl:with-param name="text" select="substring-after($text, '&quot;')"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
