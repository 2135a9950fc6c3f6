<doc><a/><b x=""/><b/></doc>
