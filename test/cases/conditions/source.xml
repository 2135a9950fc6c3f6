<doc><n>2</n><n>1</n><n>0</n><n>x</n><n/></doc>
