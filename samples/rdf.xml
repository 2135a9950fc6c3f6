<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented feed. -->
<rdf:RDF xmlns="http://purl.org/rss/1.0/" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    xmlns:dc="http://purl.org/dc/elements/1.1/">
  <channel rdf:about="https://seeds.example.net/news.rdf">
    <title>Seed Library Bulletin</title>
    <link>https://seeds.example.net/</link>
    <description>What to borrow, sow and bring back.</description>
    <dc:language>en</dc:language>
    <items>
      <rdf:Seq>
        <rdf:li rdf:resource="https://seeds.example.net/news/beans"/>
        <rdf:li rdf:resource="https://seeds.example.net/news/germination"/>
      </rdf:Seq>
    </items>
  </channel>
  <item rdf:about="https://seeds.example.net/news/beans">
    <title>Forty kinds of climbing bean are back on the shelf</title>
    <link>https://seeds.example.net/news/beans</link>
    <description>Last year’s borrowers returned three times what they took. Sow after the last frost.</description>
    <dc:date>2026-04-02T10:00:00+02:00</dc:date>
    <dc:creator>Front desk</dc:creator>
    <dc:subject>Beans</dc:subject>
  </item>
  <item rdf:about="https://seeds.example.net/news/germination">
    <title>How to test old seed with a damp cloth</title>
    <link>https://seeds.example.net/news/germination</link>
    <description>Count out ten, keep them warm for a week, and sow more thickly if &lt; 7 wake up.</description>
    <dc:date>2026-02-14</dc:date>
    <dc:subject>Guides</dc:subject>
  </item>
</rdf:RDF>
