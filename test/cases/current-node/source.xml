<doc><item id="a">A</item><item id="b" ref="b">B</item><item id="a">A2</item><use ref="b"/><use ref="a"/><use/></doc>
