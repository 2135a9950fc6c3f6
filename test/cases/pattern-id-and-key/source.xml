<!DOCTYPE doc [<!ATTLIST a id ID #IMPLIED>]>
<doc><a id="x"><b><c/></b></a><a id="y" kind="k"><b><c/></b></a></doc>
