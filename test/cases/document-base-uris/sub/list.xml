<list><i href="data.xml"/><i href="data.xml"/></list>
