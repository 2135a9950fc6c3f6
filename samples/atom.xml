<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented feed. -->
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en" xml:base="https://rail.example.com/journal/">
  <title>Night Train Journal</title>
  <subtitle>Slow journeys, told one border at a time.</subtitle>
  <link rel="self" href="https://rail.example.com/journal/atom.xml"/>
  <link href="https://rail.example.com/journal/"/>
  <id>tag:example.com,2026:journal</id>
  <updated>2026-05-12T06:20:00Z</updated>
  <author><name>The editors</name></author>
  <entry>
    <title>Zürich to Zagreb with the window down</title>
    <link href="2026/zagreb"/>
    <id>tag:example.com,2026:zagreb</id>
    <published>2026-05-11T21:40:00Z</published>
    <updated>2026-05-12T06:20:00Z</updated>
    <author><name>Sleeper car</name></author>
    <category term="routes" label="Routes"/>
    <summary>Fourteen hours, four countries, and breakfast somewhere along the Sava.</summary>
  </entry>
  <entry>
    <title type="html">Couchette &lt;em&gt;or&lt;/em&gt; sleeper? Costs &amp;amp; comforts</title>
    <link rel="alternate" href="/guides/berths"/>
    <id>tag:example.com,2026:berths</id>
    <updated>2026-04-27T08:00:00Z</updated>
    <category term="Guides"/>
    <content type="xhtml">
      <div xmlns="http://www.w3.org/1999/xhtml"><p>Take the <em>top</em> berth.</p><p>Bring earplugs either way.</p></div>
    </content>
  </entry>
</feed>
