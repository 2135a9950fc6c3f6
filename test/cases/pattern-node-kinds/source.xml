<!--top--><doc a="1">one<!--c-->two<a/><?a b?></doc>
