<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:i="urn:example:invoice" exclude-result-prefixes="i">
  <xsl:output method="html" encoding="UTF-8"/>
  <xsl:template match="/i:Invoice">
    <html lang="en">
      <head><title>Invoice <xsl:value-of select="i:Number"/></title></head>
      <body>
        <h1>Invoice <xsl:value-of select="i:Number"/></h1>
        <p>From <xsl:value-of select="i:Seller"/> to <xsl:value-of select="i:Buyer"/>, due on <xsl:value-of select="i:Due"/>.</p>
        <table>
          <tr><th>Item</th><th>Quantity</th><th>Price</th><th>Amount</th></tr>
          <xsl:for-each select="i:Line">
            <tr><xsl:for-each select="*"><td><xsl:value-of select="."/></td></xsl:for-each></tr>
          </xsl:for-each>
        </table>
        <p>Total: <xsl:value-of select="concat(i:Total, ' ', @currency)"/></p>
      </body>
    </html>
  </xsl:template>
</xsl:stylesheet>
