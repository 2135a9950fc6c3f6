<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE list SYSTEM "list.dtd" [<!ENTITY more "and <b>more</b>">]>
<list xml:lang="en">
  <!-- A little of everything, so that the code for it is in the cache. -->
  <item id="a" price = "1.5" note="&dash;">One &more; &#233;</item>
  <item id="b" price="20" kind="large"><![CDATA[Two]]><?note this?></item>
</list>
