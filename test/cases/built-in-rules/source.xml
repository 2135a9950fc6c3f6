<doc x="1">one<!--c--><a y="2">two<?p q?><b>three</b></a></doc>
