<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
    xmlns:map="http://www.w3.org/2005/xpath-functions/map" xmlns:f="urn:example:bench" exclude-result-prefixes="#all" expand-text="yes">
  <xsl:template match="/table">
    <notes>
      <xsl:for-each select="row[matches(@id, '^r\d*[0-7]$')]">
        <note words="{count(tokenize(note, '\s+'))}" short="{replace(name, '(\w)\w+', '$1.')}">
          <xsl:analyze-string select="note" regex="([aeiou]+)([rn])">
            <xsl:matching-substring><b end="{regex-group(2)}">{regex-group(1)}</b></xsl:matching-substring>
            <xsl:non-matching-substring>{.}</xsl:non-matching-substring>
          </xsl:analyze-string>
        </note>
      </xsl:for-each>
    </notes>
  </xsl:template>
</xsl:stylesheet>
