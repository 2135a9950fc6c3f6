<doc><a/><b/><c/><d/><e/></doc>
