<?xml version="1.0" encoding="UTF-8"?>
<checkstyle version="8.0">
  <file name="/src/org/example/Gauge.java">
    <error line="12" column="3" severity="warning" message="'{' should be on line 11 &amp; &lt;so&gt; on." source="checks.LeftCurlyCheck"/>
    <error line="2" severity="error" message="Name ‘höhe’ must match ^[a-z]+$." source="checks.NameCheck"/>
  </file>
  <file name="/src/org/example/Clean.java"/>
  <file name="/src/Main.java"><error line="1" severity="info" message="Missing comment." source="checks.JavadocCheck"/></file>
</checkstyle>
