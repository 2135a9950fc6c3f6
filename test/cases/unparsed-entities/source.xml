<!DOCTYPE doc [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "http://example.org/logo.png" NDATA png>]>
<doc picture="logo"/>
