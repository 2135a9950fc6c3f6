<?xml version="1.0" encoding="UTF-8"?>
<Benchmark xmlns="http://checklists.nist.gov/xccdf/1.1" xmlns:h="http://www.w3.org/1999/xhtml" id="harbour" resolved="1" xml:lang="en-US">
  <status date="2021-03-01">draft</status>
  <title>Harbour gauges</title><description>Checks for <h:b>gauges</h:b> &amp; buoys.<h:br/></description>
  <notice id="terms">Test data.</notice><version>1.0</version>
  <Profile id="strict"><title>Strict</title><select idref="clock" selected="true"/><refine-value idref="drift" selector="low"/></Profile>
  <Group id="time">
    <title>Time</title>
    <Value id="drift" type="number"><title>Drift</title><value>5</value><value selector="low">1</value></Value>
    <Rule id="clock" severity="high" selected="true">
      <title>The clock is right</title><description>Within <sub idref="drift"/> s: <h:code>date &gt; log</h:code></description>
      <reference href="https://example.org/rules">R-1</reference><rationale>Tides are timed.</rationale><ident system="https://example.org/ids">X-1</ident>
      <fix system="urn:xccdf:fix:script:sh">sync-clock --max <sub idref="drift"/> &amp;&amp; echo "ok"</fix>
    </Rule>
    <Rule id="zone" severity="low" selected="true"><title>The zone is UTC</title><warning category="general">Changes logs.</warning></Rule>
    <Rule id="leap" severity="medium" selected="true"><title>Leap seconds are known</title></Rule>
  </Group>
  <TestResult id="run" start-time="2021-03-01T10:00:00" end-time="2021-03-01T10:00:07">
    <benchmark href="harbour.xml"/><title>A run</title><profile idref="strict"/><target>gauge.example.org</target><target-address>192.0.2.10</target-address>
    <set-value idref="drift">1</set-value>
    <rule-result idref="clock" time="2021-03-01T10:00:01" severity="high"><result>fail</result></rule-result>
    <rule-result idref="zone" time="2021-03-01T10:00:02" severity="low"><result>pass</result></rule-result>
    <rule-result idref="leap" time="2021-03-01T10:00:03" severity="medium"><result>notchecked</result></rule-result>
    <score system="urn:xccdf:scoring:default" maximum="100">33.333333</score>
  </TestResult>
</Benchmark>
