<doc><a n="p"><b/><b/></a><a n="q"><b/></a></doc>
