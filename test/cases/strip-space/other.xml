<other> <a/> </other>
