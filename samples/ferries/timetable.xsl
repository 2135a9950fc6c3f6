<xsl:stylesheet version="3.0" expand-text="yes" exclude-result-prefixes="#all"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:my="urn:ferries">
  <xsl:template match="sailings">
    <html lang="en">
      <body style="font-family: sans-serif">
        <xsl:for-each-group select="sailing" group-by="@to">
          <xsl:sort select="current-grouping-key()"/>
          <h2>{@to} <small>({count(current-group())} a day)</small></h2>
          <ul>
            <xsl:apply-templates select="current-group()"/>
          </ul>
        </xsl:for-each-group>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="sailing">
    <xsl:variable name="arrives" select="xs:time(@leaves) + xs:dayTimeDuration(@takes)"/>
    <li>{my:clock(@leaves)} to {my:clock($arrives)}</li>
  </xsl:template>

  <xsl:function name="my:clock" as="xs:string">
    <xsl:param name="time" as="xs:time"/>
    <xsl:sequence select="format-time($time, '[H01]:[m01]')"/>
  </xsl:function>
</xsl:stylesheet>
