<?xml version="1.0" encoding="UTF-8"?>
<!-- XSLT 3.0, for orders.xml: a summary, and a further file for each currency. -->
<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" expand-text="yes">
  <xsl:output indent="yes"/>
  <xsl:variable name="names" select="map { 'EUR': 'Euro', 'GBP': 'Pound sterling' }"/>

  <xsl:template match="/orders">
    <currencies>
      <xsl:for-each-group select="order" group-by="total/@currency">
        <currency name="{$names(current-grouping-key())}">{sum(current-group()/total)}</currency>
        <xsl:result-document href="{current-grouping-key()}.json" method="json" indent="no">
          <xsl:sequence select="map { 'orders': array { current-group()/string(@id) } }"/>
        </xsl:result-document>
      </xsl:for-each-group>
    </currencies>
  </xsl:template>
</xsl:stylesheet>
