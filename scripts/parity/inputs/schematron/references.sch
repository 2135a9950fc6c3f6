<pattern xmlns="http://purl.oclc.org/dsdl/schematron" id="references">
  <rule context="o:line"><assert test="key('product', @code)">No product <value-of select="@code"/>.</assert></rule>
  <rule context="o:order"><report test="count(set:distinct(o:line/@code)) &lt; count(o:line)">A product is repeated.</report></rule>
</pattern>
