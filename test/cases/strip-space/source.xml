<doc xmlns:p="urn:p">
  <keep> <a> </a> </keep> <p:a> </p:a> <p:strip> </p:strip>
  <a xml:space="preserve"> <b> </b> <b xml:space="default"> </b> </a>
  <a> x </a> <a>&#160;</a> <a> <![CDATA[ ]]>&#10;</a> <a> <![CDATA[x]]> </a>
</doc>
