<doc><x n="1"/><a><b><z><b><x n="2"/></b></z></b><x n="3"/></a><b><x n="4" k="no"/><y n="5"/></b><c k="own"><d k="deep"/></c></doc>
