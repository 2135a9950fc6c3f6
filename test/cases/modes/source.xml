<doc><a>text</a></doc>
