<doc><a n="1"/><a n="2"/><a n="3"/></doc>
