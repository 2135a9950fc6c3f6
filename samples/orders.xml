<?xml version="1.0" encoding="UTF-8"?>
<orders>
  <!-- The last note is what a spreadsheet would run. -->
  <order id="007"><customer><name>Harbour Café</name><town>Northpier</town></customer><total currency="EUR">41.50</total>
    <tag>paper</tag><tag>urgent</tag></order>
  <order id="008">
        <customer><name>Rope, Sail &amp; Co</name></customer>
        <total currency="EUR">-12.00</total>
        <note>Refund for the "waterproof" chart</note>
  </order>
  <order id="009"><customer><name>Seed Library</name></customer><total currency="GBP">3</total><note>=1+2</note></order>
</orders>
