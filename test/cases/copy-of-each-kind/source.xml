<doc xmlns:n="urn:n"><a x="1">t<b y="2"><c/></b><!--c--><?p d?></a></doc>
