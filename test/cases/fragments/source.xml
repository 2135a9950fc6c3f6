<doc><a/><a/><a/></doc>
