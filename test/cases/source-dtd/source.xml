<!DOCTYPE doc SYSTEM "doc.dtd" [<!ENTITY who "inner">]>
<doc><a id=" x " tokens=" p   q " text=" p   q ">&greeting;</a></doc>
