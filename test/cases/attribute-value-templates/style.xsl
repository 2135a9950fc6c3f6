<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out a="{{x}}" b="{'}'}{&quot;{&quot;}" c="{{{1 + 1}}}" d="" e="{doc/@v}&#10;&#9;&lt;&amp;&quot;" f="{doc/none}" g="{true()}{doc/*}"/>
  </xsl:template>
</xsl:stylesheet>
