<schema xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" schemaVersion="1.0" queryBinding="exslt">
  <title>Orders &amp; their lines</title>
  <ns prefix="o" uri="urn:example:orders"/>
  <ns prefix="set" uri="http://exslt.org/sets"/>
  <xsl:key name="product" match="o:product" use="@code"/>
  <let name="most" value="100"/>
  <phase id="prices"><active pattern="totals"/></phase>
  <pattern abstract="true" id="required">
    <rule context="$owner"><assert test="$part">A <name/> lacks a part.</assert></rule>
  </pattern>
  <pattern is-a="required" id="lines"><param name="owner" value="o:order"/><param name="part" value="o:line"/></pattern>
  <include href="references.sch"/>
  <pattern id="totals">
    <title>Totals</title>
    <rule abstract="true" id="dated"><assert test="string-length(@date) = 10" role="warning">The date <value-of select="@date"/> is odd.</assert></rule>
    <rule context="o:order" id="order">
      <extends rule="dated"/>
      <let name="sum" value="sum(o:line/@price)"/>
      <assert test="$sum = @total" flag="fatal" diagnostics="total">The total is <emph>wrong</emph>.</assert>
      <report test="$sum &gt; $most">Over <value-of select="$most"/> €: "<value-of select="$sum div 3"/>".</report>
    </rule>
    <rule context="o:line/@price"><assert test=". &gt; 0">A price is not positive.</assert></rule>
  </pattern>
  <diagnostics><diagnostic id="total" xml:lang="en">Expected <value-of select="$sum"/>.</diagnostic></diagnostics>
</schema>
