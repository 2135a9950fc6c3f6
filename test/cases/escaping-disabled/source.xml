<doc>&lt;a/&gt;</doc>
