<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html" encoding="UTF-8" indent="yes"/>
  <xsl:param name="above" select="5"/>

  <xsl:template match="/tides">
    <html>
      <body style="font: 16px/1.5 system-ui; margin: 2rem">
        <h1>High water at <xsl:value-of select="@harbour"/></h1>
        <table cellpadding="6" style="white-space: nowrap">
          <xsl:apply-templates select="high">
            <xsl:sort select="@metres" data-type="number" order="descending"/>
          </xsl:apply-templates>
        </table>
        <p>
          <xsl:value-of select="count(high[@metres > $above])"/>
          <xsl:value-of select="concat(' tides rise above ', $above, ' m.')"/>
        </p>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="high">
    <xsl:variable name="colour">
      <xsl:choose>
        <xsl:when test="@metres > $above">teal</xsl:when>
        <xsl:otherwise>silver</xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <tr>
      <th align="left"><xsl:value-of select="@day"/></th>
      <td><xsl:value-of select="@time"/></td>
      <td><div style="width: {round(@metres * 45)}px; height: 1em; background: {$colour}"/></td>
      <td><xsl:value-of select="format-number(@metres, '0.00 m')"/></td>
    </tr>
  </xsl:template>
</xsl:stylesheet>
