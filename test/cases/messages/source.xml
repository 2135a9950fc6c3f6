<doc><a/><a/></doc>
