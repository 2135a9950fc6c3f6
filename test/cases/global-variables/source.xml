<doc><x/><x/></doc>
