<?first pi?><!--c--><doc xmlns="urn:d" xmlns:unused="urn:u" a="&lt;&quot;&#9;&#10;'">
  <p:x xmlns:p="urn:p" p:a="1"><y xmlns=""><p:z xmlns:p="urn:q"/></y></p:x>]]&gt;&#13;<![CDATA[<&]]>é😀<?p?>
</doc><!--last-->
