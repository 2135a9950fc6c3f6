<?xml version="1.0" encoding="UTF-8"?>
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <title>Rules for the sample invoices</title>
  <ns prefix="i" uri="urn:example:invoice"/>
  <pattern id="sums">
    <rule context="i:Line/i:Amount">
      <let name="expected" value="round(xs:decimal(../i:Quantity) * xs:decimal(../i:Price), 2)"/>
      <assert id="SUM-1" flag="fatal" test="xs:decimal(.) = $expected">The amount is <value-of select="."/>,
        but quantity times price is <value-of select="format-number($expected, '0.00')"/>.</assert>
    </rule>
    <rule context="i:Total">
      <let name="sum" value="sum(../i:Line/xs:decimal(i:Amount))"/>
      <assert id="SUM-2" flag="fatal" test="xs:decimal(.) = $sum">The total is <value-of select="."/>,
        but the lines add up to <value-of select="format-number($sum, '0.00')"/>.</assert>
    </rule>
  </pattern>
  <pattern id="terms">
    <rule context="i:Due">
      <report id="DUE-1" flag="warning" test="xs:date(.) - xs:date(../i:Issued) gt xs:dayTimeDuration('P60D')">Payment
        is due more than 60 days after the invoice was issued.</report>
    </rule>
  </pattern>
</schema>
