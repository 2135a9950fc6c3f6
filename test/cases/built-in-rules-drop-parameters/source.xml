<doc><a/></doc>
