<doc bad="1 &gt; a"/>
