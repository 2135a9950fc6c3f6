<doc><a> </a><b> </b></doc>
