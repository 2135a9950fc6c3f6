<doc><a/> <b/> <a/></doc>
