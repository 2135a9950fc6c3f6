<doc><i k="x">2</i><i k="y">3</i></doc>
