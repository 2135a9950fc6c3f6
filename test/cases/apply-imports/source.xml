<doc><b>text<a/></b><a/></doc>
