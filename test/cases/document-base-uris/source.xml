<doc href="data.xml"/>
