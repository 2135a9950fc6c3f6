<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented readings. -->
<tides harbour="North Pier">
  <high day="Monday" time="05:12" metres="4.1"/>
  <high day="Tuesday" time="05:58" metres="4.6"/>
  <high day="Wednesday" time="06:41" metres="5.3"/>
  <high day="Thursday" time="07:25" metres="5.9"/>
  <high day="Friday" time="08:10" metres="5.2"/>
  <high day="Saturday" time="08:57" metres="4.4"/>
</tides>
