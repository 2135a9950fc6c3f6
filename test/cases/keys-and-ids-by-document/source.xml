<!DOCTYPE doc [<!ATTLIST i id ID #IMPLIED>]>
<doc><i id="x">here</i></doc>
