<doc>a&#10;b</doc>
