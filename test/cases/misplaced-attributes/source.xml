<doc a="1"/>
