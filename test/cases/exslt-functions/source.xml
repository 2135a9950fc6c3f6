<doc><a><b/></a><c/></doc>
