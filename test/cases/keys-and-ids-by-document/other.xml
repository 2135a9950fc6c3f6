<!DOCTYPE doc [<!ATTLIST i id ID #IMPLIED>]>
<doc><i id="x">there</i></doc>
