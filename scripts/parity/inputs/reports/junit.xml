<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite id="0" package="org.example.tide" name="GaugeTest" tests="4" failures="1" errors="1" skipped="1" time="1.2345" timestamp="2021-03-01T10:00:00" hostname="build">
    <testcase classname="org.example.tide.GaugeTest" name="reads" time="0.0005"/>
    <testcase classname="org.example.tide.GaugeTest" name="rounds[½]" time="1.0015"><failure message="expected:&lt;1&gt; but was:&lt;2&gt;" type="AssertionError">AssertionError: "höhe" &amp; more
	at org.example.tide.GaugeTest.rounds(GaugeTest.java:12)
</failure></testcase>
    <testcase classname="org.example.tide.GaugeTest" name="opens" time="0.2325"><error type="IOException">IOException</error></testcase>
    <testcase classname="org.example.tide.GaugeTest" name="later" time="0"><skipped message="not yet"/></testcase>
    <system-out><![CDATA[<ready>]]></system-out><system-err/>
  </testsuite>
  <testsuite id="1" package="org.example" name="allTests" tests="3" failures="0" errors="0" skipped="0" time="1234.5" timestamp="2021-03-01T10:00:02" hostname="build">
    <testcase classname="org.example.allTests" name="slow" time="1234.5"/>
  </testsuite>
  <testsuite id="2" package="org.example" name="EmptyTest" tests="0" failures="0" errors="0" skipped="0" time="" timestamp="2021-03-01T10:21:00" hostname="build"/>
</testsuites>
