<doc><use n="1" ref="a"/><use n="2" ref="b"/><use n="3" ref="a"/><rank of="a">2</rank><rank of="b">1</rank></doc>
