<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented feed. -->
<rss version="2.0" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:atom="http://www.w3.org/2005/Atom">
  <channel>
    <title>The Tide Table</title>
    <link>https://tides.example.org/</link>
    <atom:link rel="self" type="application/rss+xml" href="https://tides.example.org/feed.xml"/>
    <description>Notes from a small harbour observatory: weather, water and whatever washes up.</description>
    <language>en-GB</language>
    <item>
      <title>The highest spring tide in eleven years</title>
      <link>https://tides.example.org/2026/spring-tide</link>
      <pubDate>Sat, 21 Mar 2026 07:40:00 GMT</pubDate>
      <dc:creator>Gauge room</dc:creator>
      <category>Tides</category>
      <category>Records</category>
      <description><![CDATA[<p>At 06:52 the gauge read <strong>5.94&nbsp;m</strong>, a hand&#8217;s width below the quay.
        A new moon, low pressure and two days of south-westerlies each added their share.</p>
        <p>The slipway is open again.</p>]]></description>
    </item>
    <item>
      <title>Listening to the bay at night</title>
      <link>https://tides.example.org/2026/hydrophone</link>
      <pubDate>Mon, 09 Mar 2026 18:05:00 GMT</pubDate>
      <dc:creator>Field team</dc:creator>
      <category>Sound</category>
      <enclosure url="https://tides.example.org/audio/night.mp3" length="8421376" type="audio/mpeg"/>
      <description>We lowered a hydrophone off the north pier and left it there until dawn. Most of the crackle is shrimp. The low note at 3 a.m. is still unexplained.</description>
    </item>
    <item>
      <title>Salt, rust &amp; a century of logbooks</title>
      <link>https://tides.example.org/2026/logbooks?part=1&amp;view=full</link>
      <pubDate>Thu, 26 Feb 2026 12:00:00 GMT</pubDate>
      <dc:creator>Archive</dc:creator>
      <category>History</category>
      <category>Open data</category>
      <description><![CDATA[<p>All 214 volumes are now scanned. The early keepers wrote the height of the water twice a
        day, and in the margins nearly everything else: the price of lamp oil, a whale in the channel, the week when the
        harbour froze from wall to wall. The readings are free to <a href="/data">download</a>, and we would be glad of
        help with the handwriting, which grows worse with every winter.</p>]]></description>
    </item>
    <item>
      <title>Why the café’s barometer is always right</title>
      <link>https://tides.example.org/2026/barometer</link>
      <pubDate>Tue, 03 Feb 2026 09:15:00 GMT</pubDate>
      <dc:creator>Gauge room</dc:creator>
      <category>Weather</category>
      <description>It has pointed to “Change” since 1987. We compared it with our own instruments for a month.</description>
    </item>
    <item>
      <title>Winter count: 1,312 waders on the flats</title>
      <link>https://tides.example.org/2026/winter-count</link>
      <pubDate>Sun, 18 Jan 2026 16:30:00 GMT</pubDate>
      <dc:creator>Field team</dc:creator>
      <category>Birds</category>
      <category>Open data</category>
      <description>&lt;p&gt;Dunlin are up by a fifth, curlew are steady, and one &lt;em&gt;very&lt;/em&gt; lost spoonbill stayed for lunch.&lt;/p&gt;</description>
    </item>
  </channel>
</rss>
