<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="gauge">
    <testcase classname="gauge" name="reads the height" time="0.012"/>
    <testcase classname="gauge" name="smooths over waves" time="0.240"/>
  </testsuite>
  <testsuite name="forecast">
    <testcase classname="forecast" name="finds the next high water" time="0.031"/>
    <testcase classname="forecast" name="allows for summer time" time="0.008">
      <failure message="expected &lt;07:52&gt; but was &lt;06:52&gt;">at forecast.test.js:41</failure>
    </testcase>
    <testcase classname="forecast.remote" name="fetches the pressure" time="2.001">
      <error message="no answer within 2 s"/>
      <system-err>retrying once</system-err>
    </testcase>
    <testcase classname="forecast" name="predicts a surge"><skipped message="needs a storm"/></testcase>
  </testsuite>
</testsuites>
