<doc><n>1</n><n>2</n></doc>
