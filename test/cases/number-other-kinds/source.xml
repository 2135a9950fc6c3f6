<doc>t<!--c-->t<?a?><?b?><?a?><!--c--><a/><a xmlns="urn:a" w="" x=""/><a/></doc>
